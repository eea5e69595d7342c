using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>x ↦ 0, which stands for an absent f.</summary>
internal sealed class ZeroFunction : ConvexFunction
{
    public static ZeroFunction Instance { get; } = new();

    public override double? Lipschitz => 0;

    internal override bool IsSeparable => true;

    public override string ToString() => "0";

    internal override Scalar Value(Signal x) => 0;

    internal override Signal Prox(Signal x, Scalar gamma) => x;

    internal override Signal Gradient(Signal x) => x.Graph.Zero(x.Shape);

    internal override Pair ProxEach(Signal x, Signal steps) => new(x, Gradient(x));

    internal override Scalar ConjugateValue(Signal y) => Membership.OfGap(y.Norm(), 0);
}
