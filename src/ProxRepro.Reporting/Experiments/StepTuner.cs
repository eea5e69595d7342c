using ProxRepro.Solvers;

namespace ProxRepro.Reporting;

/// <summary>
/// Looks for the admissible steps with which a curve needs the fewest iterations to the last level of the claims. It
/// is a compass search on a logarithmic scale from the default steps, and every curve gets the same number of trials.
/// </summary>
internal sealed class StepTuner(CurveRunner runner, Problem problem, Limit limit, int trials)
{
    private const int TrialIterations = 1000;
    private const double FirstStride = 1.2;
    private const double LastStride = 0.08;

    /// <summary>The curve with the best steps found; it keeps its own if none are better.</summary>
    public Curve Tune(Curve curve)
    {
        var space = StepSpace.For(problem, curve.Algorithm, curve.Activation);
        var best = new double[space.Dimension];
        double bestScore = Score(curve with { Steps = space.At(best) }, double.PositiveInfinity);

        // Each axis has its own signed stride, which grows on success, and turns round and shrinks on failure.
        double[] strides = [.. best.Select(_ => FirstStride)];
        for (int trial = 1; trial < trials && strides.Any(stride => Math.Abs(stride) > LastStride); trial++)
        {
            int axis = Array.IndexOf(strides, strides.MaxBy(Math.Abs));
            double[] candidate = [.. best];
            candidate[axis] += strides[axis];
            double score = Score(curve with { Steps = space.At(candidate) }, bestScore);
            if (score < bestScore)
            {
                // An axis that gains under 2% yields to the others, or an asymptote would use up the trials.
                strides[axis] *= score < 0.98 * bestScore ? 1 : 0.5;
                (best, bestScore) = (candidate, score);
            }
            else
            {
                strides[axis] *= -0.7;
            }
        }

        return curve.Steps is not null && Score(curve, bestScore) < bestScore
            ? curve
            : curve with { Steps = space.At(best) };
    }

    // The iterations to the level, interpolated between rows, or extrapolated if the trial was cut short.
    private double Score(Curve curve, double scoreToBeat)
    {
        double level = Claim.Levels[^1];
        var distances = runner.Probe(curve, limit, (int)Math.Min(Math.Ceiling(scoreToBeat), TrialIterations)).Distances;
        int last = distances.Count - 1;
        return distances[last] <= level
            ? last - ((distances[last] - level) / (distances[last] - distances[last - 1]))
            : distances[last] < 0 ? last * level / distances.Min() : double.PositiveInfinity;
    }
}
