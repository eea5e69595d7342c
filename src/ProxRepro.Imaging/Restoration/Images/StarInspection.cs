namespace ProxRepro.Imaging;

/// <summary>Looks for stars in a frame, to take the PSF from them or to compare it with them.</summary>
internal static class StarInspection
{
    /// <summary>
    /// Stars vary across the frame if their widths differ by this factor, and by this many pixels more, since the width
    /// of a narrow star depends on where in its pixel it lies.
    /// </summary>
    private const double MostVariation = 1.2, WidthScatter = 0.25;

    /// <summary>
    /// A PSF that is wider than the stars by a factor between these, as when the seeing has changed, is narrowed to
    /// them. Less is within the error of their width, and more is a wrong PSF.
    /// </summary>
    private const double LeastExcessWidth = 1.03, MostExcessWidth = 1.2;

    /// <summary>The PSF of an observation from its stars, or null if it has none.</summary>
    public static NdArray? EstimatePsf(
        Observation observation, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        // Bad pixels are marked here only to keep them out of the PSF. With the PSF, more of them can be found.
        var frame = new Frame(observation, observation.Image.Shape);
        Inspector.Inspect(frame, options, [], cancellation);
        var light = Light(frame);
        var stars = StarField.Find(light, options.Threads, cancellation);
        findings.AddRange(Describe(stars, frame.Shape));
        return stars is null ? null : StarPsf.Estimate(light.Data, stars);
    }

    /// <summary>
    /// Measures the stars of an inspected frame, if it has any, and fits the width of its PSF to them.
    /// </summary>
    public static void Measure(
        Frame frame, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        frame.StarWidth = StarField.Find(Light(frame), options.Threads, cancellation)?.Width;
        if (options is { MayUsePoints: true, EstimateBlur: false } && options.Takes(AutomaticSteps.BlurError)
            && ExcessWidth(frame) is > LeastExcessWidth and <= MostExcessWidth and var excess)
        {
            frame.Psf = PsfResampling.Shrink(frame.Psf, excess);
            findings.Add(new("Psf", $"The PSF was {excess - 1:P0} wider than the stars, and was narrowed to them."));
        }
    }

    /// <summary>What the stars of a frame hold against its PSF, or null.</summary>
    public static string? Objection(Frame frame) => ExcessWidth(frame) is > MostExcessWidth and var excess
        ? FormattableString.Invariant($"The PSF is {excess:F1} times as wide as the stars")
            + " (if its pixels are finer, give `PsfOversampling`)"
        : null;

    private static double ExcessWidth(Frame frame) =>
        frame.StarWidth is { } stars ? PeakFit.WidthOf(frame.Psf) / stars : 1;

    /// <summary>The sum of the channels, which share one PSF.</summary>
    private static View Light(Frame frame) => frame.ViewOf(
        frame.Shape.Planes == 1 ? frame.Image : PointSpread.Grey(frame.Image, "The image"),
        0,
        frame.Shape.Planes,
        Region.Of(frame.Shape));

    private static IEnumerable<Finding> Describe(StarField? field, Shape shape)
    {
        if (field is null)
        {
            const string Cause = "No stars or beads were found to take the PSF from, so the image was only denoised";
            yield return new("Psf", $"{Cause}. Give a PSF, or the size of the blur.", isWarning: true);
            yield break;
        }

        int count = Math.Min(field.Stars.Length, StarPsf.MostStars);
        yield return new("Psf", $"The PSF was taken from {count} stars, whose FWHM is {field.Width:F2} pixels.");
        if (field.WidthRange(shape) is var (least, most) && most > (MostVariation * least) + WidthScatter)
        {
            const string Remedy = "One PSF cannot suit all of it, so restore its parts separately.";
            yield return new(
                "Psf",
                $"The stars' FWHM varies from {least:F1} to {most:F1} pixels across the frame. {Remedy}",
                isWarning: true);
        }
    }
}
