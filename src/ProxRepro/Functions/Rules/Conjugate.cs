using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>f*, whose prox comes from Moreau's identity, and whose pairs are those of f, swapped.</summary>
internal sealed class Conjugate(ConvexFunction f) : DerivedFunction(f)
{
    public override string ToString() => $"({Original})*";

    internal override Scalar Value(Signal x) => Original.ConjugateValue(x);

    /// <summary>The Fenchel-Young equality.</summary>
    internal override Scalar Value(Pair pair) =>
        pair.Point.Dot(pair.Slope) - Original.Value(new Pair(pair.Slope, pair.Point));

    internal override Scalar ConjugateValue(Signal y) => Original.Value(y);

    internal override Signal Prox(Signal x, Scalar gamma) => Original.ConjugateProx(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => gamma * Original.Prox(x / gamma, 1 / gamma);

    internal override Pair? ProxEach(Signal x, Signal steps) =>
        Original.ProxEach(x.Over(steps), steps.Inverse()) is var (point, slope) ? new(slope, point) : null;
}
