using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>w·f(ax − c), whose prox is (c + prox_{γwa²f}(ax − c))/a.</summary>
internal sealed class Rescaled : ConvexFunction
{
    private readonly ConvexFunction f;
    private readonly double weight, factor;
    private readonly NdArray? center;

    /// <summary>wa², by which steps and curvatures grow.</summary>
    private readonly double gain;

    public Rescaled(ConvexFunction function, double weight, double factor, NdArray? center)
    {
        (f, this.weight, this.factor) = (function, Require.Positive(weight, "The weight"), factor);
        gain = weight * Require.Positive(factor * factor, "The square of the factor");
        if (center is not null)
        {
            f.CheckShape(center.Shape);
            this.center = Require.FiniteCopy(center, "The center");
        }

        Set = f.Set is null || (factor == 1 && center is null) ? f.Set : new MovedSet(f.Set, factor, center);
        if (f.AsSquaredError is var (inner, target))
        {
            var moved = target is null || center is null ? target ?? this.center : target + center;
            AsSquaredError = (gain * inner, moved is null ? null : 1 / factor * moved);
        }
    }

    public override Shape? Shape => center?.Shape ?? f.Shape;

    public override double? Lipschitz => gain * f.Lipschitz;

    internal override bool IsSeparable => f.IsSeparable;

    internal override bool IsFinite => f.IsFinite;

    internal override bool IsCurved => f.IsCurved;

    internal override bool HasOnlyGradient => f.HasOnlyGradient;

    internal override bool GroupsPlanes => f.GroupsPlanes;

    internal override bool ActsOnSpectrum => f.ActsOnSpectrum;

    internal override ConvexSet? Set { get; }

    internal override bool IsIndicator => f.IsIndicator;

    internal override (double Weight, NdArray? Target)? AsSquaredError { get; }

    public override string ToString() => factor == 1 && center is null
        ? $"{Require.Show(weight)} ({f})"
        : $"({f})({(factor == 1 ? "" : Require.Show(factor))}·{(center is null ? "" : " − c")})";

    internal override Scalar Value(Signal x) =>
        IsIndicator ? new Indicator(Set!).Value(x)
        : weight * f.Value(center is null || IsFinite ? Inner(x) : (factor * x).Apart(x.Graph.Constant(center)));

    internal override Scalar Value(Pair pair) =>
        weight * f.Value(new Pair(Inner(pair.Point), pair.Slope / (weight * factor)));

    internal override Scalar ConjugateValue(Signal y) => (weight * f.ConjugateValue(y / (weight * factor)))
        + (center is null ? 0 : y.Dot(y.Graph.Constant(center)) / factor);

    internal override Signal Gradient(Signal x) => weight * factor * f.Gradient(Inner(x));

    internal override Signal Prox(Signal x, Scalar gamma) => Outer(f.Prox(Inner(x), gain * gamma));

    internal override Signal Pull(Signal x, Scalar gamma) => f.Pull(Inner(x), gain * gamma) / factor;

    internal override Pair? ProxEach(Signal x, Signal steps) =>
        f.ProxEach(Inner(x), gain * steps) is var (point, slope) ? new(Outer(point), weight * factor * slope) : null;

    internal override void CheckShape(Shape shape)
    {
        base.CheckShape(shape);
        f.CheckShape(shape);
    }

    private Signal Inner(Signal x) => center is null ? factor * x : (factor * x) - center;

    private Signal Outer(Signal p) => (center is null ? p : p + center) / factor;
}
