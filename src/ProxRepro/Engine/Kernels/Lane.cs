using System.Numerics;

namespace ProxRepro.Engine.Kernels;

/// <summary>One number: for scalars, for the ends of loops, and for processors without vector instructions.</summary>
internal readonly unsafe record struct Lane<TReal>(TReal Value) : IVector<Lane<TReal>, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    public static int Count => 1;

    public static implicit operator Lane<TReal>(double value) => new(Real.From<TReal>(value));

    public static Lane<TReal> operator +(Lane<TReal> a, Lane<TReal> b) => new(a.Value + b.Value);

    public static Lane<TReal> operator -(Lane<TReal> a, Lane<TReal> b) => new(a.Value - b.Value);

    public static Lane<TReal> operator *(Lane<TReal> a, Lane<TReal> b) => new(a.Value * b.Value);

    public static Lane<TReal> operator /(Lane<TReal> a, Lane<TReal> b) => new(a.Value / b.Value);

    public static Lane<TReal> Load(TReal* source) => new(*source);

    public static Lane<TReal> Broadcast(TReal value) => new(value);

    public static Lane<TReal> MultiplyAdd(Lane<TReal> a, Lane<TReal> b, Lane<TReal> c) =>
        new(TReal.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    public static Lane<TReal> Max(Lane<TReal> bound, Lane<TReal> x) => IfLess(x, bound, bound, x);

    public static Lane<TReal> Min(Lane<TReal> bound, Lane<TReal> x) => IfLess(bound, x, bound, x);

    public static Lane<TReal> Abs(Lane<TReal> x) => new(TReal.Abs(x.Value));

    public static Lane<TReal> Sqrt(Lane<TReal> x) => Math.Sqrt(x.Sum());

    public static Lane<TReal> Log(Lane<TReal> x) => Math.Log(x.Sum());

    public static Lane<TReal> IfLess(Lane<TReal> a, Lane<TReal> b, Lane<TReal> then, Lane<TReal> otherwise) =>
        a.Value < b.Value ? then : otherwise;

    public void Store(TReal* destination) => *destination = Value;

    public double Sum() => Real.ToDouble(Value);
}
