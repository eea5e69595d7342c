namespace ProxRepro.Imaging;

/// <summary>Finds what is wrong with the input, puts right what it can, and says so.</summary>
internal static class Inspector
{
    public static Scene Inspect(
        IReadOnlyList<Observation> observations,
        RestorationOptions options,
        List<Finding> findings,
        CancellationToken cancellation)
    {
        if (observations.Count == 0)
        {
            throw new ArgumentException("There is nothing to restore. Give at least one observation.");
        }

        var shape = observations[0].Image.Shape;
        Frame[] frames = [.. observations.Select(each => new Frame(each, shape))];
        foreach (var frame in frames.Where(frame => frame.Source.Psf is not null))
        {
            frame.Psf = PreparePsf(frame.Source.Psf!, options, findings);
            Workload.RequireRecoverable(PsfMoments.Of(frame.Psf).Spread, shape);
        }

        Workload.RequireMemory(shape, frames.Length, frames.Max(frame => frame.BlurSize));
        foreach (var frame in frames)
        {
            InspectPixels(frame, options, findings, cancellation);
        }

        bool isColor = ChannelKinship.IsColor(frames[0], options, findings);
        var curve = SrgbCurve.Choose(frames[0], options, findings);
        Array.ForEach(frames, frame => curve?.Decode(frame.Edit()));
        return new Scene(frames, isColor, curve);
    }

    /// <summary>The PSF as it is used.</summary>
    public static NdArray PreparePsf(
        NdArray psf, RestorationOptions options, List<Finding> findings, string name = "The PSF")
    {
        psf = PointSpread.Grey(psf, name);
        psf = options.Takes(AutomaticSteps.PsfCleaning) ? PsfCleaning.Clean(psf, findings) : psf;
        psf = PointSpread.Normalize(psf, name);
        return PointSpread.Normalize(PsfMoments.Center(psf, options.CenterPsf, findings));
    }

    public static void InspectPixels(
        Frame frame, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        int gaps = frame.Count(PixelState.Blank);
        if (gaps > 0)
        {
            findings.Add(new("Missing", $"{gaps:N0} values are NaN or infinite, and stay so. A -Mask fills them in."));
        }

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
    }
}
