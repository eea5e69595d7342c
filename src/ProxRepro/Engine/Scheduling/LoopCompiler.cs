using System.Collections.Concurrent;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Runs over the first <paramref name="bytes"/> of the arrays, and adds to the sums.</summary>
internal unsafe delegate void CompiledLoop(nint* arrays, double* numbers, double* sums, nint bytes);

/// <summary>One value: its operands are earlier lines, or for a source the index of its array or number.</summary>
internal sealed record Line(Opcode Opcode, int[] Operands);

/// <summary>A loop's body, free of addresses and numbers, so that problems of one form share its code.</summary>
internal sealed record Listing(
    Line[] Lines, (int Array, int Line)[] Stores, (int Sum, int A, int B)[] Products, int[] Prefetched, bool IsSingle)
{
    public override string ToString() =>
        string.Join(' ', Lines.Select(line => $"{(int)line.Opcode}:{string.Join(',', line.Operands)}"))
        + $" {string.Concat(Stores)} {string.Concat(Products)} {string.Join(',', Prefetched)} {IsSingle}";
}

/// <summary>Turns a listing into a vector loop, for the runtime to compile.</summary>
internal sealed unsafe class LoopCompiler
{
    private const int MostCachedLoops = 1000;

    /// <summary>Bytes. A long loop body hides the next loads from the processor, so it is told of them.</summary>
    private const int PrefetchDistance = 768;

    private static readonly ConcurrentDictionary<string, CompiledLoop> Cache = [];

    private readonly ILGenerator il;
    private readonly VectorEmitter vectors;
    private readonly LocalBuilder offset;
    private readonly LocalBuilder[] values;
    private readonly Dictionary<int, LocalBuilder> arrays = [];

    private LoopCompiler(ILGenerator il, Listing listing)
    {
        (this.il, offset) = (il, il.DeclareLocal(typeof(nint)));
        vectors = new VectorEmitter(il, listing.IsSingle ? typeof(float) : typeof(double));
        var lines = listing.Lines;
        values = Array.ConvertAll(lines, _ => il.DeclareLocal(vectors.Vector));
        var totals = new Dictionary<int, LocalBuilder>();
        Array.ForEach(listing.Products, product => totals.TryAdd(product.Sum, il.DeclareLocal(VectorEmitter.Total)));

        // What does not vary from one position to the next is computed before the loop.
        bool[] varies = new bool[lines.Length];
        for (int k = 0; k < lines.Length; k++)
        {
            var (opcode, operands) = lines[k];
            varies[k] = opcode == Opcode.Stream || (opcode != Opcode.Number && Array.Exists(operands, j => varies[j]));
            Array.ForEach(opcode == Opcode.Stream ? operands : [], Fetch);
        }

        Array.ForEach(listing.Stores, store => Fetch(store.Array));
        Compute(lines, k => !varies[k]);
        var top = il.DefineLabel();
        il.MarkLabel(top);
        foreach (int array in listing.Prefetched)
        {
            Position(array);
            il.Emit(OpCodes.Ldc_I4, PrefetchDistance);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Call, ((Delegate)Sse.Prefetch0).Method);
        }

        Compute(lines, k => varies[k]);
        foreach (var (sum, total) in totals)
        {
            vectors.Accumulate(total, Array.ConvertAll(
                Array.FindAll(listing.Products, product => product.Sum == sum),
                product => (values[product.A], product.B < 0 ? null : values[product.B])));
        }

        // Stores come last, because an output may take the place of an input.
        foreach (var (array, line) in listing.Stores)
        {
            il.Emit(OpCodes.Ldloc, values[line]);
            Position(array);
            vectors.Store();
        }

        Repeat(top);
        foreach (var (index, total) in totals)
        {
            Element(OpCodes.Ldarg_2, index * sizeof(double));
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldind_R8);
            vectors.Reduce(total, isMaximum: Array.Exists(listing.Products, p => p.Sum == index && p.B < 0));
            il.Emit(OpCodes.Stind_R8);
        }

        il.Emit(OpCodes.Ret);
    }

    public static bool IsSupported => RuntimeFeature.IsDynamicCodeCompiled && Vector128.IsHardwareAccelerated;

    public static CompiledLoop Get(Listing listing)
    {
        if (Cache.Count > MostCachedLoops)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd(listing.ToString(), _ => OwnTime.Without(() =>
        {
            Type[] parameters = [typeof(nint*), typeof(double*), typeof(double*), typeof(nint)];
            var method = new DynamicMethod("FusedLoop", null, parameters, typeof(VectorEmitter));
            GC.KeepAlive(new LoopCompiler(method.GetILGenerator(), listing));
            return method.CreateDelegate<CompiledLoop>();
        }));
    }

    private void Fetch(int array)
    {
        Element(OpCodes.Ldarg_0, array * sizeof(nint));
        il.Emit(OpCodes.Ldind_I);
        il.Emit(OpCodes.Stloc, arrays[array] = il.DeclareLocal(typeof(nint)));
    }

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
                    vectors.Broadcast();
                    break;
                case Opcode.Stream:
                    Position(operands[0]);
                    vectors.Load();
                    break;
                default:
                    vectors.Apply(opcode, Array.ConvertAll(operands, line => values[line]));
                    break;
            }

            il.Emit(OpCodes.Stloc, values[k]);
        }
    }

    private void Repeat(Label top)
    {
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, VectorEmitter.Bytes);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, offset);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldarg_3);
        il.Emit(OpCodes.Blt, top);
    }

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
}
