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

    /// <summary>A first PSF from the stars of an observation, to inspect it with; null if it has none.</summary>
    public static NdArray? EstimatePsf(
        Observation observation, RestorationOptions options, CancellationToken cancellation)
    {
        // Bad pixels are marked here only to keep them out of the PSF. With the PSF, more of them can be found.
        var frame = new Frame(observation, observation.Image.Shape);
        Inspector.Inspect(frame, options, [], cancellation);
        var light = Light(frame);
        return StarField.Find(light, options.Threads, cancellation) is { } stars
            ? StarPsf.Estimate(light.Data, stars)
            : null;
    }

    /// <summary>
    /// Measures the stars in each channel of an inspected frame in linear light, and fits the PSF to them.
    /// </summary>
    public static void Measure(
        Frame frame, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        var light = Light(frame);
        if (StarField.Find(light, options.Threads, cancellation) is not { } all)
        {
            return;
        }

        if (options.EstimateBlur)
        {
            frame.Psf = StarPsf.Estimate(light.Data, all);
            findings.AddRange(Describe(all, frame.Shape));
        }

        if (frame.Shape.Planes == 1)
        {
            frame.Psf = Narrowed(frame.Psf, all.Width, "", options, findings);
            frame.Stars[0] = new(all.Width, frame.Psf);
            return;
        }

        for (int plane = 0; plane < frame.Shape.Planes; plane++)
        {
            var view = frame.Cut(plane, Region.Of(frame.Shape));
            if (StarField.Find(view, options.Threads, cancellation) is { } own)
            {
                frame.Stars[plane] = new(own.Width, options.EstimateBlur
                    ? StarPsf.Estimate(view.Data, own)
                    : Narrowed(frame.Psf, own.Width, $" of channel {plane + 1}", options, findings));
            }
        }
    }

    /// <summary>What the stars of a channel hold against its PSF, or null.</summary>
    public static string? Objection(Frame frame, int plane) =>
        frame.Stars.TryGetValue(plane, out var stars)
        && PeakFit.WidthOf(stars.Psf) / stars.Width is > MostExcessWidth and var excess
            ? FormattableString.Invariant($"The PSF is {excess:F1} times as wide as the stars")
                + " (if its pixels are finer, give `PsfOversampling`)"
            : null;

    /// <summary>The warning that there is nothing to estimate a PSF from.</summary>
    public static Finding NoStars(bool hasEarlierPsf)
    {
        string outcome = hasEarlierPsf ? "that of `Like` was used" : "the image was only denoised";
        return new(
            "Psf",
            $"No stars or beads were found to take the PSF from, so {outcome}. Give a PSF, or the size of the blur.",
            isWarning: true);
    }

    /// <summary>A given PSF, narrowed to the stars if it is a little wider.</summary>
    private static NdArray Narrowed(
        NdArray psf, double width, string name, RestorationOptions options, List<Finding> findings)
    {
        if (options is { MayUsePoints: true, EstimateBlur: false } && options.Takes(AutomaticSteps.BlurError)
            && PeakFit.WidthOf(psf) / width is > LeastExcessWidth and <= MostExcessWidth and var excess)
        {
            findings.Add(new(
                "Psf", $"The PSF was {100 * (excess - 1):F0}% wider than the stars{name}, and was narrowed to them."));
            return PsfResampling.Shrink(psf, excess);
        }

        return psf;
    }

    /// <summary>The sum of the channels, in which faint stars show best.</summary>
    private static View Light(Frame frame) => frame.ViewOf(
        frame.Shape.Planes == 1 ? frame.Image : PointSpread.Grey(frame.Image, "The image"),
        0,
        frame.Shape.Planes,
        Region.Of(frame.Shape));

    private static IEnumerable<Finding> Describe(StarField field, Shape shape)
    {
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
