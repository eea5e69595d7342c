using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ProxRepro.Engine.Kernels;

/// <summary>The doubles of the platform's preferred vector: four with AVX2, two with SSE or NEON.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>, IVector<PortableLanes>
{
    private readonly Vector<double> v = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Max(PortableLanes bound, PortableLanes x) => IfLess(x, bound, bound, x);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Min(PortableLanes bound, PortableLanes x) => IfLess(bound, x, bound, x);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Abs(PortableLanes x) => new(Vector.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes x) => new(Vector.SquareRoot(x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Log(PortableLanes x) => new(Vector.Log(x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes IfLess(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public void Store(double* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector.Sum(v);
}
