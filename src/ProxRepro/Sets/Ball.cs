using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : ‖x − center‖ ≤ radius}.</summary>
/// <param name="radius">Zero or more.</param>
/// <param name="center">Null for the origin of any shape.</param>
public sealed class Ball(double radius, NdArray? center = null) : ConvexSet
{
    private readonly double radius = Require.Nonnegative(radius, "The ball's radius");
    private readonly Singleton center = new(center is null ? null : Require.FiniteCopy(center, "The ball's center"));

    /// <inheritdoc/>
    public override Shape? Shape => center.Shape;

    internal override double Extent => radius;

    /// <inheritdoc/>
    public override string ToString() => $"Ball({Require.Show(radius)})";

    internal override Signal Project(Signal x) => (Kept(x) * x) + ((1 - Kept(x)) * center.Project(x));

    internal override Signal Gap(Signal x) => (1 - Kept(x)) * center.Gap(x);

    internal override Scalar Support(Signal y) => (radius * y.Norm()) + center.Support(y);

    private Scalar Kept(Signal x) => Scalar.Zip(center.Gap(x).Norm(), radius, static (d, r) => d > r ? r / d : 1);
}
