using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Writes the instructions for operations on the widest vectors of one element type.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "Call keeps the vector functions.")]
[UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "Call keeps the vector functions.")]
[UnconditionalSuppressMessage("Trimming", "IL2080", Justification = "Call keeps the vector functions.")]
internal sealed class VectorEmitter(ILGenerator il, Type element)
{
    private static readonly (Type Vector, Type Functions, int Bytes) Width =
        Loop.IsWide ? (typeof(Vector512<>), typeof(Vector512), 64)
        : Vector256.IsHardwareAccelerated ? (typeof(Vector256<>), typeof(Vector256), 32)
        : (typeof(Vector128<>), typeof(Vector128), 16);

    public static int Bytes => Width.Bytes;

    public Type Vector { get; } = Width.Vector.MakeGenericType(element);

    /// <summary>The vector of doubles in which sums are kept.</summary>
    public static Type Total { get; } = Width.Vector.MakeGenericType(typeof(double));

    private bool IsSingle => element == typeof(float);

    private int Count => Bytes / (IsSingle ? sizeof(float) : sizeof(double));

    /// <summary>Replaces the double on the stack by a vector of it.</summary>
    public void Broadcast()
    {
        if (IsSingle)
        {
            il.Emit(OpCodes.Call, ((Delegate)Real.ToSingle).Method);
        }

        Call("Create", element);
    }

    public void Load() => Call("Load", element.MakePointerType());

    public void Store() => Call("Store", Vector, element.MakePointerType());

    /// <summary>Leaves an operation's result on the stack.</summary>
    public void Apply(Opcode opcode, LocalBuilder[] operands)
    {
        Push(opcode == Opcode.IfLess ? operands[..2] : operands);
        switch (opcode)
        {
            case Opcode.IfLess:
                Call("LessThan", Vector, Vector);
                Push(operands[2..]);
                Call("ConditionalSelect", Vector, Vector, Vector);
                break;
            case Opcode.Signs:
                Constant(element, lane => lane % 2 == 0 ? -1 : 1);
                break;
            case Opcode.Swap or Opcode.Even or Opcode.Odd:
                Call("Shuffle", Vector, Constant(
                    IsSingle ? typeof(int) : typeof(long),
                    lane => opcode == Opcode.Swap ? lane ^ 1 : opcode == Opcode.Even ? lane & ~1 : lane | 1));
                break;
            default:
                string name = opcode == Opcode.MultiplyAdd ? "MultiplyAddEstimate" : opcode.ToString();
                Call(name, Array.ConvertAll(operands, _ => Vector));
                break;
        }
    }

    /// <summary>total += Σ a·b, or with no b, total = max(total, all a).</summary>
    public void Accumulate(LocalBuilder total, (LocalBuilder A, LocalBuilder? B)[] terms)
    {
        // The total comes last, so that the next position need not wait for all the terms.
        var (partial, isMaximum) = (il.DeclareLocal(Vector), terms[0].B is null);
        foreach (var (k, (a, b)) in terms.Index())
        {
            Push(k == 0 ? [a, b ?? a] : isMaximum ? [a, partial] : [a, b!, partial]);
            _ = isMaximum ? Call("Max", Vector, Vector)
                : k == 0 ? Call("Multiply", Vector, Vector)
                : Call("MultiplyAddEstimate", Vector, Vector, Vector);
            il.Emit(OpCodes.Stloc, partial);
        }

        Push(partial);
        if (IsSingle)
        {
            Call("WidenLower", Vector);
            Push(partial);
            Call("WidenUpper", Vector);
            Call(isMaximum ? "Max" : "Add", Total, Total);
        }

        Push(total);
        Call(isMaximum ? "Max" : "Add", Total, Total);
        il.Emit(OpCodes.Stloc, total);
    }

    /// <summary>Replaces the double on the stack by its sum with, or its maximum with, a total's lanes.</summary>
    public void Reduce(LocalBuilder total, bool isMaximum)
    {
        Push(total);
        if (isMaximum)
        {
            il.Emit(OpCodes.Call, ((Delegate)Raise<int>).Method.GetGenericMethodDefinition().MakeGenericMethod(Total));
        }
        else
        {
            Call("Sum", Total);
            il.Emit(OpCodes.Add);
        }
    }

    private static unsafe double Raise<TVector>(double largest, TVector lanes)
        where TVector : unmanaged =>
        Math.Max(largest, TensorPrimitives.Max(new ReadOnlySpan<double>(&lanes, sizeof(TVector) / sizeof(double))));

    private void Push(params LocalBuilder[] locals) => Array.ForEach(locals, local => il.Emit(OpCodes.Ldloc, local));

    private Type Constant(Type type, Func<int, int> lane)
    {
        for (int k = 0; k < Count; k++)
        {
            il.Emit(OpCodes.Ldc_I4, lane(k));
            il.Emit(type == element ? IsSingle ? OpCodes.Conv_R4 : OpCodes.Conv_R8
                : IsSingle ? OpCodes.Conv_I4 : OpCodes.Conv_I8);
        }

        return Call("Create", [.. Enumerable.Repeat(type, Count)]);
    }

    /// <summary>Calls the vector function that takes these types, and returns the type that it gives.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector128))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector256))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector512))]
    private Type Call(string name, params Type[] types)
    {
        var lane = types[0] == Total ? typeof(double) : element;
        var method = Width.Functions.GetMember(name).Cast<MethodInfo>()
            .Select(m => m.GetGenericArguments().Length == 1 ? m.MakeGenericMethod(lane) : m)
            .First(m => m.GetParameters().Select(parameter => parameter.ParameterType).SequenceEqual(types));
        il.Emit(OpCodes.Call, method);
        return method.ReturnType;
    }
}
