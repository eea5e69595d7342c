using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>weight·‖x − target‖².</summary>
/// <param name="target">Null for the origin of any shape.</param>
/// <param name="weight">Above 0. There is no implied factor ½.</param>
public sealed class SquaredError(NdArray? target = null, double weight = 1) : ConvexFunction
{
    private readonly NdArray? target = target is null ? null : Require.FiniteCopy(target, "The target");
    private readonly double weight = Require.Positive(weight, "The weight");

    /// <inheritdoc/>
    public override Shape? Shape => target?.Shape;

    /// <inheritdoc/>
    public override double? Lipschitz => 2 * weight;

    internal override bool IsSeparable => true;

    internal override (double Weight, NdArray? Target)? AsSquaredError => (weight, target);

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)}‖·{(target is null ? "" : " − y")}‖²";

    internal override Scalar Value(Signal x) => weight * Error(x).SquaredNorm();

    internal override Signal Gradient(Signal x) => 2 * weight * Error(x);

    internal override Signal Prox(Signal x, Scalar gamma) =>
        (target is null ? x : x + (2 * weight * gamma * x.Graph.Constant(target))) / (1 + (2 * weight * gamma));

    internal override Signal Pull(Signal x, Scalar gamma) => gamma / (1 + (2 * weight * gamma)) * Gradient(x);

    internal override Pair ProxEach(Signal x, Signal steps)
    {
        var slope = Gradient(x).Over((2 * weight * steps).Plus(1));
        return new((target is null ? x.Filled(0) : x.Graph.Constant(target)) + (slope / (2 * weight)), slope);
    }

    internal override Scalar ConjugateValue(Signal y) => Conjugate().Value(y);

    // The target's spectrum is computed once, and saves transforming x back.
    private Signal Error(Signal x) =>
        target is null ? x : x.IsSpectral ? x - x.Graph.Constant(target).Spectrum().Image() : x - target;
}
