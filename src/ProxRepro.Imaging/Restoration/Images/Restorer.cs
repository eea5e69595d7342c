using System.Diagnostics;

namespace ProxRepro.Imaging;

/// <summary>Deblurs, denoises, fills in and fuses images, with no parameter that must be given.</summary>
public sealed class Restorer
{
    /// <summary>The share of the time that choosing the model takes on a 512² image, for the progress.</summary>
    private const double ChoosingShare = 0.3;

    private const double TypicalPixels = 512 * 512;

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
        CancellationToken cancellation = default) => Run(observations, options ?? new(), null, cancellation);

    /// <summary>Restores a later frame of a series with the noise and the weights of an earlier one.</summary>
    /// <exception cref="ArgumentException">
    /// As for <see cref="Restore"/>, or the choices are another series'.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public static RestorationResult RestoreLike(
        RestorationChoices like,
        IReadOnlyList<Observation> observations,
        RestorationOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(like);
        RestorationChoices.RequireNoOverride(options ??= new());
        return Run(observations, options, like, cancellation);
    }

    internal static RestorationResult Run(
        IReadOnlyList<Observation> observations,
        RestorationOptions options,
        RestorationChoices? like,
        CancellationToken cancellation)
    {
        options.Validate();
        options = like?.Complete(options) ?? options;
        var (clock, findings, solver) = (Stopwatch.StartNew(), new List<Finding>(), new TiledSolver(cancellation));
        Shape? mosaic = IsMosaic(observations, options, like) ? observations[0].Image.Shape : null;
        if (mosaic is not null)
        {
            findings.Add(new("Channels", $"The image is a Bayer mosaic, and was restored as its four planes."));
            observations = [.. observations.Select(view => BayerMosaic.Split(view, options, findings))];
            options = options with { Skip = options.Skip | AutomaticSteps.PsfCleaning };
        }

        var scene = SceneInspection.Inspect(observations, options, like, findings, cancellation);
        double chosen = ChoosingShare * Math.Min(TypicalPixels / scene.Shape.PlaneLength, 1);
        var (models, choices) = ImageModels.Choose(scene, options.During(0, chosen), like, findings, cancellation);
        var (image, residual) = new ImageSolver(scene, options.During(chosen, 1), solver).Solve(models, findings);
        solver.Report(options, findings);
        (image, choices.IsMosaic) = mosaic is { } shape ? (BayerMosaic.Merge(image, shape), true) : (image, false);
        NdArray[] psfs = [.. scene.Frames.Select(frame => mosaic is null ? frame.Psf : BayerMosaic.Doubled(frame.Psf))];
        return RestorationResult.Of((image, residual, psfs), models, choices, solver, findings, clock);
    }

    /// <summary>A series is a mosaic if its first frame was. Views that do not fit are left to be refused.</summary>
    private static bool IsMosaic(
        IReadOnlyList<Observation> views, RestorationOptions options, RestorationChoices? like) =>
        views is [{ Image.Shape: { Planes: 1, Rows: > 1, Columns: > 1 } } first, ..]
            && views.All(view => view.Image.Shape == first.Image.Shape)
            && options.Channels != ChannelTreatment.Color && (like?.IsMosaic ?? BayerMosaic.IsIn(first));
}
