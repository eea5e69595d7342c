using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>Makes vector kernels and scalar formulas out of one curve.</summary>
internal sealed class Profile<TCurve>(TCurve curve) : Profile
    where TCurve : struct, ICurve
{
    /// <summary>Stands in for a distance of 0 in a ratio that is then multiplied by that distance.</summary>
    private const double Tiny = 1e-150;

    public override double? Lipschitz => curve.Lipschitz;

    public override string? ToString() => curve.ToString();

    public override Profile Insensitive(double epsilon) =>
        new Profile<InsensitiveCurve<TCurve>>(new(curve, Require.Nonnegative(epsilon, "The margin ε")));

    internal override Scalar Value(Scalar t) => Apply(new ValueOf(curve), t, 0);

    internal override Signal Value(Signal t) => t.Map(new ValueOf(curve));

    internal override Scalar SlopeRatio(Scalar t) => Apply(new SlopeRatioOf(curve), t, 0);

    internal override Signal SlopeRatio(Signal t) => t.Map(new SlopeRatioOf(curve));

    internal override Signal Pull(Signal t, Scalar gamma, Signal? weights) =>
        Apply(new PullOf(curve), t, gamma, weights);

    internal override Scalar PullRatio(Scalar t, Scalar gamma) => Apply(new PullRatioOf(curve), t, gamma);

    internal override Signal PullRatio(Signal t, Scalar gamma, Signal? weights) =>
        Apply(new PullRatioOf(curve), t, gamma, weights);

    internal override (Signal Values, Signal Excess) Conjugate(Signal s, Signal weights) =>
        (s.Zip(weights, new ConjugateOf(curve)), s.Zip(weights, default(Beyond), curve.Steepest));

    private static Scalar Apply<TFormula>(TFormula formula, Scalar t, Scalar gamma)
        where TFormula : struct, IFormula =>
        Scalar.Zip(t, gamma, (x, s) => formula.At<Lane<double>>(x, x, s).Value);

    private static Signal Apply<TFormula>(TFormula formula, Signal t, Scalar gamma, Signal? weights)
        where TFormula : struct, IFormula =>
        weights is null ? t.Map(formula, gamma) : t.Zip(gamma * weights, new StepPerElement<TFormula>(formula));

    private readonly record struct ValueOf(TCurve Curve) : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => Curve.Value(T.Abs(x));
    }

    private readonly record struct ConjugateOf(TCurve Curve) : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, y, y * Curve.Conjugate(T.Min(Curve.Steepest, x / y)), 0);
    }

    private readonly record struct Beyond : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, y, T.Max(0, x - (y * s)), x);
    }

    private readonly record struct SlopeRatioOf(TCurve Curve) : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T>
        {
            var t = T.Max(Tiny, T.Abs(x));
            return Curve.Slope(t) / t;
        }
    }

    private readonly record struct PullOf(TCurve Curve) : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T>
        {
            var pull = Curve.Pull(T.Abs(x), s);
            return T.IfLess(x, 0, 0 - pull, pull);
        }
    }

    private readonly record struct PullRatioOf(TCurve Curve) : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T>
        {
            var t = T.Max(Tiny, x);
            return Curve.Pull(t, s) / t;
        }
    }

    private readonly record struct StepPerElement<TFormula>(TFormula Formula) : IFormula
        where TFormula : struct, IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => Formula.At(x, x, y);
    }
}
