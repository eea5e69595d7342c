using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ProxRepro.Engine.Kernels;

/// <summary>Eight doubles: AVX-512, which Vector&lt;double&gt; does not use by default.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>, IVector<WideLanes>
{
    private readonly Vector512<double> v = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Max(WideLanes bound, WideLanes x) => IfLess(x, bound, bound, x);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Min(WideLanes bound, WideLanes x) => IfLess(bound, x, bound, x);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Abs(WideLanes x) => new(Vector512.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Log(WideLanes x) => new(Vector512.Log(x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes IfLess(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public void Store(double* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector512.Sum(v);
}
