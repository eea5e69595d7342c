using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>The set {point}.</summary>
/// <param name="point">The only element; null for the origin of any shape.</param>
public sealed class Singleton(NdArray? point = null) : ConvexSet
{
    /// <inheritdoc/>
    public override Shape? Shape => Point?.Shape;

    internal NdArray? Point { get; } = point is null ? null : Require.FiniteCopy(point, "The point");

    internal override bool IsSeparable => true;

    /// <inheritdoc/>
    public override string ToString() => Point is null ? "{0}" : "{y}";

    internal override Signal Project(Signal x) => Point is null ? x.Graph.Zero(x.Shape) : x.Graph.Constant(Point);

    internal override Scalar Support(Signal y) => y.Dot(Project(y));

    internal override Signal NormalPart(Signal x) => x;
}
