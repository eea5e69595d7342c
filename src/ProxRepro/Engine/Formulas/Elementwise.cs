using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Formulas;

/// <summary>Common formulas, applied to each element of a signal.</summary>
internal static class Elementwise
{
    public static Signal Abs(this Signal x) => x.Map(default(Magnitude));

    public static Signal Sqrt(this Signal x) => x.Map(default(SquareRoot));

    /// <summary>The root of the sum of squares.</summary>
    public static Signal Hypot(IEnumerable<Signal> parts) =>
        parts.Select(part => part.Times(part)).Aggregate((sum, square) => sum + square).Sqrt();

    /// <summary>x/y for y &gt; 0, and 0 elsewhere.</summary>
    public static Signal Over(this Signal x, Signal y) => x.Zip(y, default(Quotient));

    public static Signal AtLeast(this Signal x, Signal bound) => x.Zip(bound, default(Larger));

    public static Signal AtMost(this Signal x, Signal bound) => x.Zip(bound, default(Smaller));

    /// <summary>x where |x| exceeds the level, and 0 elsewhere.</summary>
    public static Signal Above(this Signal x, Signal level) => x.Zip(level, default(Threshold));

    /// <summary>x − y, with 0 where they differ only by rounding.</summary>
    public static Signal Apart(this Signal x, Signal y) => (x - y).Above(1e-14 * y.Abs());

    /// <summary>x for x &gt; 0, and the fallback where x is 0.</summary>
    public static Signal Or(this Signal x, Scalar fallback) => x.Map(default(Fallback), fallback);

    /// <summary>x where the condition is not 0, and the other signal where it is.</summary>
    public static Signal Where(this Signal x, Signal condition, Signal otherwise) =>
        x.Zip(condition, default(Choice), 1) + otherwise.Zip(condition, default(Choice), 0);

    public static Signal Inverse(this Signal x) => x.Filled(1).Over(x);

    /// <summary>A signal like this one, with one value everywhere.</summary>
    public static Signal Filled(this Signal x, Scalar value) => value * x.Graph.Ones(x.Layout);

    private readonly record struct SquareRoot : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.Sqrt(x);
    }

    private readonly record struct Quotient : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, y, x / y, 0);
    }

    private readonly record struct Larger : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.Max(y, x);
    }

    private readonly record struct Smaller : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.Min(y, x);
    }

    private readonly record struct Fallback : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, x, x, s);
    }

    private readonly record struct Choice : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, T.Abs(y), x * s, x * (1 - s));
    }

    private readonly record struct Threshold : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(T.Abs(x), y, 0, x);
    }
}
