using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>g □ βq, whose gradient is β(Id − prox_{g/β}).</summary>
internal sealed class MoreauEnvelope(ConvexFunction g, double beta) : DerivedFunction(g)
{
    private readonly double beta = Require.Positive(beta, "The curvature β");

    public override double? Lipschitz => beta;

    internal override ConvexSet? Set => Original.Set;

    public override string ToString() => $"({Original}) □ {Require.Show(beta)}q";

    internal override Scalar Value(Signal x) =>
        Original.Value(Pair.FromProx(Original, x, 1 / beta)) + (beta / 2 * Original.Pull(x, 1 / beta).SquaredNorm());

    internal override Signal Gradient(Signal x) => beta * Original.Pull(x, 1 / beta);

    internal override Signal Pull(Signal x, Scalar gamma) =>
        gamma / (gamma + (1 / beta)) * Original.Pull(x, gamma + (1 / beta));

    internal override Pair? ProxEach(Signal x, Signal steps) =>
        Original.ProxEach(x, steps.Plus(1 / beta)) is var (point, slope) ? new(point + (slope / beta), slope) : null;

    internal override Scalar ConjugateValue(Signal y) => Original.ConjugateValue(y) + (y.SquaredNorm() / (2 * beta));
}
