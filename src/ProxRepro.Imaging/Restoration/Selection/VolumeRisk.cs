using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The estimate of <see cref="RiskEstimate"/>, for one patch of a volume.</summary>
internal sealed class VolumeRisk
{
    private const double Nudge = 0.3;
    private const int Iterations = 20;

    private readonly VolumeProblem problem;
    private readonly VolumeTile plain, nudged;
    private readonly NdArray probe;
    private readonly double damping;

    /// <param name="problem">That for patches of this size.</param>
    /// <param name="place">The patch.</param>
    /// <param name="damping">The squared gain of the blur below which it is no longer undone.</param>
    public VolumeRisk(VolumeProblem problem, Cuboid place, double damping)
    {
        (this.problem, this.damping, plain) = (problem, damping, problem.Load(place));
        var change = new SeededRandom(0).Uniform(plain.Data.Shape);
        for (int i = 0; i < change.Length; i++)
        {
            // A variance from the neighbours would be too low just where the data term trusts a lone photon most.
            double deviation = plain.IsMeasured(i) ? Math.Sqrt(problem.VarianceOf(plain.Data[i])) : 0;
            change[i] = (change[i] < 0.5 ? -Nudge : Nudge) * deviation;
        }

        nudged = plain with { Data = plain.Data + change, Upper = plain.Upper is null ? null : plain.Upper + change };
        probe = Undone(Standardized(change));
    }

    public double At(Regularization prior, CancellationToken token)
    {
        var stop = new SolverOptions { Tolerance = 0, MaxIterations = Iterations };
        NdArray Fit(VolumeTile tile) => problem.Predict(problem.Solve(() => tile, prior, stop, token).Solution);
        NdArray fit = Fit(plain), misfit = Standardized(fit - plain.Data);
        return misfit.Dot(Undone(misfit)) + (2 / (Nudge * Nudge) * probe.Dot(Standardized(Fit(nudged) - fit)));
    }

    /// <summary>G*G, for the damped inverse G of the blur.</summary>
    private NdArray Undone(NdArray values) => problem.Evaluate(values, x =>
    {
        var gain = problem.Blur.GramSymbol(x.Graph);
        var inverse = gain.Plus(damping).Map(default(Reciprocal));
        return x.Spectrum().Times(gain.Times(inverse).Times(inverse)).Image();
    });

    /// <summary>Errors count halfway between their own size and that against the local noise.</summary>
    private NdArray Standardized(NdArray change)
    {
        for (int i = 0; i < change.Length; i++)
        {
            change[i] = plain.IsMeasured(i) ? change[i] * Math.Sqrt(Math.Sqrt(plain.Precision[i])) : 0;
        }

        return change;
    }
}
