using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>ι_C: 0 on the set C, up to rounding, and +∞ elsewhere. Its prox is the projection.</summary>
public sealed class Indicator(ConvexSet set) : ConvexFunction
{
    /// <inheritdoc/>
    public override Shape? Shape => Set.Shape;

    internal override bool IsSeparable => Set.IsSeparable;

    internal override bool ActsOnSpectrum => Set.ActsOnSpectrum;

    internal override ConvexSet Set { get; } = set ?? throw new ArgumentNullException(nameof(set));

    internal override bool IsIndicator => true;

    /// <inheritdoc/>
    public override string ToString() => $"ι {Set}";

    internal override Scalar Value(Signal x) => Membership.OfGap(Set.Gap(x).Norm(), x.Norm() + Set.Extent);

    internal override Scalar ConjugateValue(Signal y) => Set.Support(y);

    internal override Pair? ProxEach(Signal x, Signal steps) =>
        IsSeparable ? new(Set.Project(x), Set.Gap(x).Over(steps)) : null;

    internal override Signal Prox(Signal x, Scalar gamma) => Set.Project(x);

    internal override Signal Pull(Signal x, Scalar gamma) => Set.Gap(x);

    internal override void CheckShape(Shape shape) => Set.CheckShape(shape);
}
