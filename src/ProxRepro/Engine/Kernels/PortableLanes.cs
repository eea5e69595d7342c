using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ProxRepro.Engine.Kernels;

/// <summary>The platform's preferred vector: 256 bits with AVX2, 128 with SSE or NEON.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct PortableLanes<TReal>(Vector<TReal> value)
    : IComplexVector<PortableLanes<TReal>, TReal>
    where TReal : unmanaged
{
    private readonly Vector<TReal> v = value;

    public static int Count => Vector<TReal>.Count;

    public static PortableLanes<TReal> Signs
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector<TReal>.Indices - Swap(new(Vector<TReal>.Indices)).v);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator PortableLanes<TReal>(double value) => new(Vector.Create(Real.From<TReal>(value)));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> operator +(PortableLanes<TReal> a, PortableLanes<TReal> b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> operator -(PortableLanes<TReal> a, PortableLanes<TReal> b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> operator *(PortableLanes<TReal> a, PortableLanes<TReal> b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> operator /(PortableLanes<TReal> a, PortableLanes<TReal> b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> operator ^(PortableLanes<TReal> x, PortableLanes<TReal> zeros) =>
        new(x.v ^ zeros.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Broadcast(TReal value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Swap(PortableLanes<TReal> x) => Vector<byte>.Count == 32
        ? Of(Vector256.Shuffle(
            x.v.AsVector256().AsInt32(),
            sizeof(TReal) == 4 ? Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)
                : Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)).AsVector())
        : Of(Vector128.Shuffle(
            x.v.AsVector128().AsInt32(),
            sizeof(TReal) == 4 ? Vector128.Create(1, 0, 3, 2) : Vector128.Create(2, 3, 0, 1)).AsVector());

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Reverse(PortableLanes<TReal> x) => Vector<byte>.Count == 32
        ? Of(Vector256.Shuffle(
            x.v.AsVector256().AsDouble(),
            sizeof(TReal) == 4 ? Vector256.Create(3, 2, 1, 0) : Vector256.Create(2, 3, 0, 1)).AsVector())
        : sizeof(TReal) == 4 ? Of(Vector128.Shuffle(x.v.AsVector128().AsDouble(), Vector128.Create(1, 0)).AsVector())
        : x;

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Load(TReal* source) => new(Vector.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> MultiplyAdd(
        PortableLanes<TReal> a, PortableLanes<TReal> b, PortableLanes<TReal> c) =>
        typeof(TReal) == typeof(float)
        ? new(Vector.MultiplyAddEstimate(a.v.As<TReal, float>(), b.v.As<TReal, float>(), c.v.As<TReal, float>())
            .As<float, TReal>())
        : new(Vector.MultiplyAddEstimate(a.v.As<TReal, double>(), b.v.As<TReal, double>(), c.v.As<TReal, double>())
            .As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Max(PortableLanes<TReal> bound, PortableLanes<TReal> x) =>
        new(Vector.MaxNative(bound.v, x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Min(PortableLanes<TReal> bound, PortableLanes<TReal> x) =>
        new(Vector.MinNative(bound.v, x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Abs(PortableLanes<TReal> x) => new(Vector.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Sqrt(PortableLanes<TReal> x) => new(Vector.SquareRoot(x.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> Log(PortableLanes<TReal> x) => typeof(TReal) == typeof(float)
        ? new(Vector.Log(x.v.As<TReal, float>()).As<float, TReal>())
        : new(Vector.Log(x.v.As<TReal, double>()).As<double, TReal>());

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes<TReal> IfLess(
        PortableLanes<TReal> a, PortableLanes<TReal> b, PortableLanes<TReal> then, PortableLanes<TReal> otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public void Store(TReal* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Real.ToDouble(Vector.Sum(v));

    [MethodImpl(AggressiveInlining)]
    private static PortableLanes<TReal> Of<TOther>(Vector<TOther> bits) => new(bits.As<TOther, TReal>());
}
