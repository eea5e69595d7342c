using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>weight·max_k |x_k|, the ℓ∞ norm. Its prox takes away the projection onto an ℓ1 ball.</summary>
public sealed class MaxNorm(double weight = 1) : ConvexFunction
{
    private readonly double weight = Require.Positive(weight, "The weight");

    internal override bool IsFinite => true;

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)}‖·‖∞";

    internal override Scalar Value(Signal x) => weight * x.Abs().Max();

    internal override Scalar ConjugateValue(Signal y) => Membership.OfGap(y.Abs().Sum() - weight, weight);

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => x.Call(L1Ball.Project, x.Shape, weight * gamma);
}
