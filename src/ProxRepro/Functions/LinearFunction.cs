using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>⟨slope, x⟩.</summary>
public sealed class LinearFunction(NdArray slope) : ConvexFunction
{
    private readonly NdArray slope = Require.FiniteCopy(slope, "The slope");

    /// <inheritdoc/>
    public override Shape? Shape => slope.Shape;

    /// <inheritdoc/>
    public override double? Lipschitz => 0;

    internal override bool IsSeparable => true;

    /// <inheritdoc/>
    public override string ToString() => "⟨c, ·⟩";

    internal override Scalar Value(Signal x) => x.Dot(Gradient(x));

    internal override Signal Gradient(Signal x) => x.Graph.Constant(slope);

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => gamma * Gradient(x);

    internal override Pair ProxEach(Signal x, Signal steps) => new(x - steps.Times(Gradient(x)), Gradient(x));

    internal override Scalar ConjugateValue(Signal y) => Membership.OfGap((y - slope).Norm(), y.Norm());
}
