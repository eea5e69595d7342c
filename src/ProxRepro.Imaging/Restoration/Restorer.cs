using System.Diagnostics;

namespace ProxRepro.Imaging;

/// <summary>Deblurs, denoises, fills in and fuses images, with no parameter that must be given.</summary>
public sealed class Restorer
{
    private Restorer()
    {
    }

    /// <summary>Restores the scene that one or more aligned views show in the same units.</summary>
    /// <exception cref="ArgumentException">
    /// A view, PSF, mask or option is not valid, the blur leaves nothing to recover, or memory would not suffice.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public static RestorationResult Restore(
        IReadOnlyList<Observation> observations,
        RestorationOptions? options = null,
        CancellationToken cancellation = default)
    {
        (options ??= new()).Validate();
        var clock = Stopwatch.StartNew();
        var findings = new List<Finding>();
        var scene = Inspector.Inspect(observations, options, findings, cancellation);
        var choices = Choices.Make(scene, options, findings, cancellation);
        var solver = new TiledSolver(scene, options, cancellation);
        var image = solver.Solve(choices.Channels, findings);
        if (Finding.OfStop(solver.StopReason, solver.Iterations, options) is { } unfinished)
        {
            findings.Add(unfinished);
        }

        var (noise, regularization, _) = choices.Channels[0];
        return new RestorationResult
        {
            Image = image,
            Noise = noise[0].Deviation,
            Weight = regularization.Weight,
            Curvature = regularization.Curvature,
            Iterations = solver.Iterations,
            Seconds = clock.Elapsed.TotalSeconds,
            StopReason = solver.StopReason,
            Findings = [.. findings.DistinctBy(finding => finding.Message)],
            Choices = choices,
            Psfs = [.. scene.Frames.Select(frame => frame.Psf)],
            Residual = solver.Residual,
        };
    }
}
