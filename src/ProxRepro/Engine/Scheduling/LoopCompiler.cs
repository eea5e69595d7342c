using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Runs over the first <paramref name="bytes"/> of the arrays, and adds to the sums.</summary>
internal unsafe delegate void CompiledLoop(double** arrays, double* numbers, double* sums, nint bytes);

/// <summary>One value: its operands are earlier lines, or for a source the index of its array or number.</summary>
internal readonly record struct Line(Opcode Opcode, int[] Operands)
{
    public bool IsSource => Opcode is Opcode.Stream or Opcode.Pattern or Opcode.Number;
}

/// <summary>A loop's body, free of addresses and numbers, so that problems of one form share its code.</summary>
internal sealed record Listing(Line[] Lines, (int Array, int Line)[] Stores, (int Sum, int A, int B)[] Products)
{
    public override string ToString() =>
        string.Join(' ', Lines.Select(line => $"{(int)line.Opcode}:{string.Join(',', line.Operands)}"))
        + $" {string.Concat(Stores)} {string.Concat(Products)}";
}

/// <summary>Turns a listing into a vector loop, for the runtime to compile.</summary>
internal sealed unsafe class LoopCompiler
{
    private const int MostCachedLoops = 1000;

    private static readonly ConcurrentDictionary<string, CompiledLoop> Cache = [];

    private static readonly (Type Vector, Type Functions, int Bytes) Width =
        Vector512.IsHardwareAccelerated ? (typeof(Vector512<double>), typeof(Vector512), 64)
        : Vector256.IsHardwareAccelerated ? (typeof(Vector256<double>), typeof(Vector256), 32)
        : (typeof(Vector128<double>), typeof(Vector128), 16);

    private static readonly ILookup<string, MethodInfo> Functions = Width.Functions.GetMethods().ToLookup(m => m.Name);

    private readonly ILGenerator il;
    private readonly LocalBuilder offset;
    private readonly LocalBuilder[] values;
    private readonly Dictionary<int, LocalBuilder> arrays = [];

    private LoopCompiler(ILGenerator il, Listing listing)
    {
        (this.il, offset) = (il, il.DeclareLocal(typeof(nint)));
        var lines = listing.Lines;
        values = [.. lines.Select(_ => il.DeclareLocal(Width.Vector))];
        var sums = listing.Products.Select(p => p.Sum).Distinct()
            .ToDictionary(k => k, _ => il.DeclareLocal(Width.Vector));
        var read = lines.Where(line => line.Opcode is Opcode.Stream or Opcode.Pattern).Select(line => line.Operands[0]);
        foreach (int array in read.Concat(listing.Stores.Select(store => store.Array)))
        {
            Element(OpCodes.Ldarg_0, array * sizeof(nint));
            il.Emit(OpCodes.Ldind_I);
            il.Emit(OpCodes.Stloc, arrays[array] = il.DeclareLocal(typeof(nint)));
        }

        // What does not vary from one position to the next is computed before the loop.
        bool[] varies = new bool[lines.Length];
        for (int k = 0; k < lines.Length; k++)
        {
            varies[k] = lines[k].IsSource ? lines[k].Opcode == Opcode.Stream : lines[k].Operands.Any(j => varies[j]);
        }

        Compute(lines, k => !varies[k]);
        var top = il.DefineLabel();
        il.MarkLabel(top);
        Compute(lines, k => varies[k]);
        Array.ForEach(listing.Products, p => Accumulate(sums[p.Sum], p.A, p.B));

        // Stores come last, because an output may take the place of an input.
        Array.ForEach(listing.Stores, store => Store(store.Array, values[store.Line]));
        Repeat(top);
        foreach (var (index, sum) in sums)
        {
            AddToSums(index, sum, isMaximum: listing.Products.Any(p => p.Sum == index && p.B < 0));
        }

        il.Emit(OpCodes.Ret);
    }

    public static bool IsSupported => RuntimeFeature.IsDynamicCodeCompiled && Vector128.IsHardwareAccelerated;

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector128))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector256))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector512))]
    public static CompiledLoop Get(Listing listing)
    {
        if (Cache.Count > MostCachedLoops)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd(listing.ToString(), _ => OwnTime.Without(() =>
        {
            Type[] parameters = [typeof(double**), typeof(double*), typeof(double*), typeof(nint)];
            var method = new DynamicMethod("FusedLoop", null, parameters, typeof(LoopCompiler));
            GC.KeepAlive(new LoopCompiler(method.GetILGenerator(), listing));
            return method.CreateDelegate<CompiledLoop>();
        }));
    }

    private static double Raise(double largest, double* lanes, int count) =>
        Math.Max(largest, TensorPrimitives.Max(new ReadOnlySpan<double>(lanes, count)));

    private void Compute(Line[] lines, Func<int, bool> chosen)
    {
        foreach (int k in Enumerable.Range(0, lines.Length).Where(chosen))
        {
            var (opcode, operands) = lines[k];
            switch (opcode)
            {
                case Opcode.Number:
                    Element(OpCodes.Ldarg_1, operands[0] * sizeof(double));
                    il.Emit(OpCodes.Ldind_R8);
                    Call("Create", typeof(double));
                    break;
                case Opcode.Stream or Opcode.Pattern:
                    Position(operands[0]); // The offset is 0 before the loop.
                    Call("Load", typeof(double*));
                    break;
                case Opcode.IfLess:
                    Push(operands[..2]);
                    Call("LessThan", Width.Vector, Width.Vector);
                    Push(operands[2..]);
                    Call("ConditionalSelect", Width.Vector, Width.Vector, Width.Vector);
                    break;
                case Opcode.Shuffle:
                    Push(operands);
                    Call("ShuffleNative", Width.Vector, Call("AsInt64", Width.Vector));
                    break;
                default:
                    Push(operands);
                    string name = opcode == Opcode.MultiplyAdd ? "MultiplyAddEstimate" : opcode.ToString();
                    Call(name, [.. operands.Select(_ => Width.Vector)]);
                    break;
            }

            il.Emit(OpCodes.Stloc, values[k]);
        }
    }

    private void Accumulate(LocalBuilder sum, int a, int b)
    {
        Push(b < 0 ? [a] : [a, b]);
        il.Emit(OpCodes.Ldloc, sum);
        Call(b < 0 ? "Max" : "MultiplyAddEstimate", [.. Enumerable.Repeat(Width.Vector, b < 0 ? 2 : 3)]);
        il.Emit(OpCodes.Stloc, sum);
    }

    private void Store(int array, LocalBuilder value)
    {
        il.Emit(OpCodes.Ldloc, value);
        Position(array);
        Call("Store", Width.Vector, typeof(double*));
    }

    private void Repeat(Label top)
    {
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, Width.Bytes);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, offset);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldarg_3);
        il.Emit(OpCodes.Blt, top);
    }

    private void AddToSums(int index, LocalBuilder sum, bool isMaximum)
    {
        Element(OpCodes.Ldarg_2, index * sizeof(double));
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Ldind_R8);
        il.Emit(OpCodes.Ldloc, sum);
        if (isMaximum)
        {
            var lanes = il.DeclareLocal(Width.Vector);
            il.Emit(OpCodes.Stloc, lanes);
            il.Emit(OpCodes.Ldloca, lanes);
            il.Emit(OpCodes.Conv_U);
            il.Emit(OpCodes.Ldc_I4, Width.Bytes / sizeof(double));
            il.Emit(OpCodes.Call, ((Delegate)Raise).Method);
        }
        else
        {
            Call("Sum", Width.Vector);
            il.Emit(OpCodes.Add);
        }

        il.Emit(OpCodes.Stind_R8);
    }

    private void Push(int[] lines) => Array.ForEach(lines, line => il.Emit(OpCodes.Ldloc, values[line]));

    private void Element(OpCode argument, int bytes)
    {
        il.Emit(argument);
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Add);
    }

    private void Position(int array)
    {
        il.Emit(OpCodes.Ldloc, arrays[array]);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Add);
    }

    /// <summary>Calls the vector function that takes these types, and returns the type that it gives.</summary>
    private Type Call(string name, params Type[] types)
    {
        var method = Functions[name]
            .Select(m => m.GetGenericArguments().Length == 1 ? m.MakeGenericMethod(typeof(double)) : m)
            .First(m => m.GetParameters().Select(parameter => parameter.ParameterType).SequenceEqual(types));
        il.Emit(OpCodes.Call, method);
        return method.ReturnType;
    }
}
