namespace ProxRepro.Imaging;

/// <summary>
/// Finds the flaws in the pixels of an image, or of one plane of a volume, and marks or replaces them.
/// </summary>
internal static class Inspector
{
    /// <summary>The steps in order. Each leaves out the pixels that those before it have marked.</summary>
    public static void Inspect(
        Frame frame, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        findings.AddRange(NotFinite(frame.Count(PixelState.Blank)));
        if (options.Takes(AutomaticSteps.BorderFill))
        {
            BorderFill.Mark(frame, findings);
        }

        if (options.Takes(AutomaticSteps.Outliers))
        {
            Impulses.Mark(frame);
        }

        frame.FillHoles();
        if (options.Takes(AutomaticSteps.Outliers))
        {
            Outliers.Replace(frame, findings, cancellation);
        }

        if (options.Takes(AutomaticSteps.Saturation))
        {
            Saturation.Mark(frame, options.Saturation, findings);
        }

        if (options.Takes(AutomaticSteps.NoiseCorrelation))
        {
            Banding.Remove(frame, findings);
        }
    }

    /// <summary>The finding for a number of NaN or infinite values, if there are any.</summary>
    public static Finding[] NotFinite(int count) => count == 0
        ? []
        : [Finding.Counted("Missing", count, $"values are NaN or infinite, and stay so. A mask would fill them in.")];
}
