using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>f + ⟨c, ·⟩, whose prox is that of f at x − γc.</summary>
internal sealed class Tilted : ConvexFunction
{
    private readonly ConvexFunction f;
    private readonly LinearFunction linear;

    public Tilted(ConvexFunction function, NdArray slope)
    {
        function.CheckShape(slope.Shape);
        (f, linear) = (function, new LinearFunction(slope));
    }

    public override Shape? Shape => linear.Shape;

    public override double? Lipschitz => f.Lipschitz;

    internal override bool IsSeparable => f.IsSeparable;

    internal override bool IsFinite => f.IsFinite;

    internal override bool HasOnlyGradient => f.HasOnlyGradient;

    public override string ToString() => $"{f} + {linear}";

    internal override Scalar Value(Signal x) => f.Value(x) + linear.Value(x);

    internal override Scalar Value(Pair pair) =>
        f.Value(new Pair(pair.Point, pair.Slope - linear.Gradient(pair.Point))) + linear.Value(pair.Point);

    internal override Scalar ConjugateValue(Signal y) => f.ConjugateValue(y.Apart(linear.Gradient(y)));

    internal override Signal Gradient(Signal x) => f.Gradient(x) + linear.Gradient(x);

    internal override Signal Prox(Signal x, Scalar gamma) => f.Prox(linear.Prox(x, gamma), gamma);

    internal override Signal Pull(Signal x, Scalar gamma) =>
        f.Pull(linear.Prox(x, gamma), gamma) + linear.Pull(x, gamma);

    internal override Pair? ProxEach(Signal x, Signal steps) =>
        f.ProxEach(linear.ProxEach(x, steps).Point, steps) is var (point, slope)
            ? new(point, slope + linear.Gradient(x))
            : null;
}
