using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ProxRepro.Engine.Kernels;

/// <summary>AVX-512, which Vector&lt;T&gt; does not use by default.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct WideLanes<TReal>(Vector512<TReal> value)
    : IComplexVector<WideLanes<TReal>, TReal>
    where TReal : unmanaged
{
    private readonly Vector512<TReal> v = value;

    public static int Count => Vector512<TReal>.Count;

    public static WideLanes<TReal> Signs
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector512<TReal>.Indices - Swap(new(Vector512<TReal>.Indices)).v);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator WideLanes<TReal>(double value) => new(Vector512.Create(Real.From<TReal>(value)));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> operator +(WideLanes<TReal> a, WideLanes<TReal> b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> operator -(WideLanes<TReal> a, WideLanes<TReal> b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> operator *(WideLanes<TReal> a, WideLanes<TReal> b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> operator /(WideLanes<TReal> a, WideLanes<TReal> b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> operator ^(WideLanes<TReal> x, WideLanes<TReal> zeros) => new(x.v ^ zeros.v);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Broadcast(TReal value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Swap(WideLanes<TReal> x) => typeof(TReal) == typeof(float)
        ? new(Vector512.Shuffle(x.v.AsSingle(), Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14))
            .As<float, TReal>())
        : new(Vector512.Shuffle(x.v.AsDouble(), Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6)).As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Reverse(WideLanes<TReal> x) => typeof(TReal) == typeof(float)
        ? new(Vector512.Shuffle(x.v.AsSingle(), Vector512.Create(14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1))
            .As<float, TReal>())
        : new(Vector512.Shuffle(x.v.AsDouble(), Vector512.Create(6, 7, 4, 5, 2, 3, 0, 1)).As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Load(TReal* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> MultiplyAdd(WideLanes<TReal> a, WideLanes<TReal> b, WideLanes<TReal> c) =>
        typeof(TReal) == typeof(float)
        ? new(Vector512.MultiplyAddEstimate(a.v.As<TReal, float>(), b.v.As<TReal, float>(), c.v.As<TReal, float>())
            .As<float, TReal>())
        : new(Vector512.MultiplyAddEstimate(a.v.As<TReal, double>(), b.v.As<TReal, double>(), c.v.As<TReal, double>())
            .As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Max(WideLanes<TReal> bound, WideLanes<TReal> x) =>
        new(Vector512.MaxNative(bound.v, x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Min(WideLanes<TReal> bound, WideLanes<TReal> x) =>
        new(Vector512.MinNative(bound.v, x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Abs(WideLanes<TReal> x) => new(Vector512.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Sqrt(WideLanes<TReal> x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> Log(WideLanes<TReal> x) => typeof(TReal) == typeof(float)
        ? new(Vector512.Log(x.v.As<TReal, float>()).As<float, TReal>())
        : new(Vector512.Log(x.v.As<TReal, double>()).As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes<TReal> IfLess(
        WideLanes<TReal> a, WideLanes<TReal> b, WideLanes<TReal> then, WideLanes<TReal> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public void Store(TReal* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Real.ToDouble(Vector512.Sum(v));
}
