using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : ⟨x, normal⟩ ≤ offset}.</summary>
/// <param name="offset">The bound.</param>
/// <param name="normal">Null to bound the sum of the elements.</param>
public sealed class HalfSpace(double offset, NdArray? normal = null) : ConvexSet
{
    private readonly Hyperplane border = new(offset, normal);

    /// <inheritdoc/>
    public override Shape? Shape => border.Shape;

    internal override Signal Project(Signal x) => x - Gap(x);

    internal override Signal Gap(Signal x) => Scalar.Max(border.Excess(x), 0) * border.Normal(x);

    internal override Scalar Support(Signal y) =>
        border.Support(y) + Membership.OfGap(-y.Dot(border.Normal(y)), 0);
}
