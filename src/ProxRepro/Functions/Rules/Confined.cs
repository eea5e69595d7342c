using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>g + ι_C for a separable g and a box C. In one variable, prox_{g + ι_C} = proj_C ∘ prox_g.</summary>
internal sealed class Confined(ConvexFunction g, ConvexFunction indicator) : ConvexFunction
{
    public ConvexFunction Inner => g;

    internal override double SmoothCurvature => g.SmoothCurvature;

    internal override bool IsCurved => g.IsCurved;

    public override string ToString() => $"{g} + {indicator}";

    internal override Scalar Value(Signal x) => g.Value(x) + indicator.Value(x);

    internal override Scalar Value(Pair pair) => g.Value(pair.Point);

    // At a bound, the two slopes may nearly cancel, so their sum is found directly.
    internal override Pair? ProxEach(Signal x, Signal steps) =>
        g.ProxEach(x, steps) is { } inner && indicator.ProxEach(inner.Point, steps) is { } outer
            ? new(outer.Point, (x - outer.Point).Over(steps).Where(outer.Slope, inner.Slope))
            : null;

    internal override Signal Prox(Signal x, Scalar gamma) => indicator.Prox(g.Prox(x, gamma), gamma);
}
