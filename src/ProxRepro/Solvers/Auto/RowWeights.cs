using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The factors by which the rows of a separable term differ in their steps. They start from equilibration. If they
/// adapt, a row whose dual moves more than its point, as at an active bound or a kink, gets a longer step, and a row
/// whose point moves more gets a shorter one; so the primal step comes close to a Newton step on the active set.
/// </summary>
internal sealed class RowWeights
{
    /// <summary>
    /// How far a weight may move from its first value, either way. A wider range comes closer to a Newton step, but
    /// worsens the conditioning of the normal equations.
    /// </summary>
    private const double Range = 1e4;

    /// <summary>Bounds one update more tightly than for σ, since the ratio of a single row is noisy.</summary>
    private const double LargestChange = 3;

    private readonly NdArray first, weights;
    private readonly Input version;
    private double[][] seen = [];

    public RowWeights(Graph graph, NdArray first, NdArray? current, bool adapts)
    {
        (this.first, weights, Adapts) = (first, (adapts ? current ?? first : first).Clone(), adapts);
        (First, version) = (graph.Constant(first), graph.Input(0, Pace.WithParameters));
        Value = adapts ? First.Call((_, _, copy) => Current.CopyTo(copy), first.Shape, version.Value) : First;
    }

    public bool Adapts { get; }

    /// <summary>The weights from equilibration.</summary>
    public Signal First { get; }

    public Signal Value { get; }

    public ReadOnlySpan<double> Current => weights.AsSpan();

    /// <summary>Counts the changes.</summary>
    public double Version => version.Current;

    /// <summary>Scalars whose evaluation copies these arrays out of the graph, for <see cref="Adapt"/>.</summary>
    public Scalar[] Watch(Signal dualChange, Signal dual, Signal pointChange, Signal pointSize)
    {
        Signal[] signals = [dualChange, dual, pointChange, pointSize];
        seen = [.. signals.Select(_ => new double[first.Length])];
        return [.. signals.Zip(seen, (signal, copy) => signal.Abs().Call(values =>
        {
            values.CopyTo(copy);
            return 0;
        }))];
    }

    /// <summary>Moves each row's step halfway, in its logarithm, to |Δv_i|/|(LΔx)_i|, while σ changes too.</summary>
    public void Adapt(double oldSigma, double newSigma, double roundoff)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            var moved = new Movement(seen[0][i], seen[1][i], seen[2][i], seen[3][i]);
            double step = oldSigma * weights[i], factor = Math.Sqrt(moved.Factor(step, roundoff));
            double wanted = step * Math.Clamp(factor, 1 / LargestChange, LargestChange) / newSigma;

            // A long step multiplies the rounding in Lx, which has to stay below the change of the dual.
            double cap = moved.Point > 0
                ? moved.DualChange / (Movement.DualMargin * roundoff * moved.Point * newSigma)
                : wanted;
            weights[i] = Math.Clamp(Math.Min(wanted, Math.Max(first[i], cap)), first[i] / Range, first[i] * Range);
        }

        version.Set(Version + 1);
    }
}
