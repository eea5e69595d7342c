using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// weight·Σ (u_k − y_k + y_k ln(y_k/u_k)) with u = x + background ≥ 0: up to a constant, the negative log-likelihood of
/// Poisson counts y with means u.
/// </summary>
public sealed class KullbackLeibler : ConvexFunction
{
    private static readonly Indicator Domain = new(Box.Nonnegative);

    private readonly NdArray counts;
    private readonly double weight;
    private readonly double background;

    /// <summary>Creates the divergence from counts that are 0 or more; they need not be whole.</summary>
    public KullbackLeibler(NdArray counts, double weight = 1, double background = 0)
    {
        this.counts = Require.FiniteCopy(counts, "The array of counts");
        Require.Nonnegative(TensorPrimitives.Min<double>(counts.AsSpan()), "The smallest count");
        this.weight = Require.Positive(weight, "The weight");
        this.background = Require.Nonnegative(background, "The background");
    }

    /// <inheritdoc/>
    public override Shape? Shape => counts.Shape;

    internal override bool IsSeparable => true;

    internal override bool IsCurved => true;

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)} KL(y, ·)";

    internal override Scalar Value(Signal x) => Domain.Value(x.Apart(x.Filled(-background))) + WithinDomain(x);

    internal override Scalar Value(Pair pair) => WithinDomain(pair.Point);

    /// <summary>−Σ (weight·y_k ln(1 − v_k/weight) + background·v_k), for v ≤ weight.</summary>
    internal override Scalar ConjugateValue(Signal y) =>
        Domain.Value(-y.Apart(y.Filled(weight))) - (background * y.Sum())
        - (weight * (y / -weight).Plus(1).Zip(y.Graph.Constant(counts), default(WeightedLog)).Sum());

    /// <summary>With a step s, the prox for the counts y is s times that for y/s with step 1.</summary>
    internal override Pair ProxEach(Signal x, Signal steps)
    {
        Signal u = x.Plus(background).Over(steps), y = x.Graph.Constant(counts).Over(steps);
        return new(
            u.Zip(y, default(PositiveRoot), weight).Times(steps).Plus(-background),
            u.Zip(y, default(SmallerRoot), weight));
    }

    internal override Signal Prox(Signal x, Scalar gamma) =>
        WithCounts(x, default(PositiveRoot), weight * gamma).Plus(-background);

    internal override Signal Pull(Signal x, Scalar gamma) => WithCounts(x, default(SmallerRoot), weight * gamma);

    private Scalar WithinDomain(Signal x) => weight * WithCounts(x, default(Divergence), 0).Sum();

    private Signal WithCounts<TFormula>(Signal x, TFormula formula, Scalar step)
        where TFormula : struct, IFormula => x.Plus(background).Zip(x.Graph.Constant(counts), formula, step);

    private readonly record struct WeightedLog : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(0, y, y * T.Log(T.Max(0, x)), 0);
    }

    private readonly record struct Divergence : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => x - y - T.IfLess(0, y, y * T.Log(T.Max(0, x) / y), 0);
    }

    /// <summary>The root p ≥ 0 of p² − (x − s)p − sy, in the form that does not cancel.</summary>
    private readonly record struct PositiveRoot : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T>
        {
            var d = x - s;
            var large = (T.Abs(d) + T.Sqrt(T.MultiplyAdd(d, d, s * y * 4))) * 0.5;
            return T.IfLess(d, 0, s * y / large, large);
        }
    }

    /// <summary>x − p, the smaller root of r² − (x + s)r + s(x − y).</summary>
    private readonly record struct SmallerRoot : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T>
        {
            T d = x - s, sum = x + s;
            var large = (T.Abs(sum) + T.Sqrt(T.MultiplyAdd(d, d, s * y * 4))) * 0.5;
            return T.IfLess(0, sum, s * (x - y) / large, 0 - large);
        }
    }
}
