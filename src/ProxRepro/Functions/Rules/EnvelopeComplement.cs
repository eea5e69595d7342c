using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>βq − φ □ βq, whose gradient is β prox_{φ/β}.</summary>
internal sealed class EnvelopeComplement(ConvexFunction phi, double beta) : DerivedFunction(phi)
{
    private readonly double beta = Require.Positive(beta, "The curvature β");

    public override double? Lipschitz => beta;

    public override string ToString() => $"{Require.Show(beta)}q − ({Original}) □ {Require.Show(beta)}q";

    internal override Scalar Value(Signal x)
    {
        var pair = Pair.FromProx(Original, x, 1 / beta);
        return (beta * pair.Point.Dot(x - (pair.Point / 2))) - Original.Value(pair);
    }

    internal override Scalar ConjugateValue(Signal y) => Original.Value(y / beta) + (y.SquaredNorm() / (2 * beta));

    internal override Signal Gradient(Signal x) => beta * Original.Prox(x, 1 / beta);

    internal override Signal Pull(Signal x, Scalar gamma)
    {
        var shrink = 1 / (1 + (beta * gamma));
        return beta * gamma * Original.Prox(shrink * x, shrink / beta);
    }
}
