namespace ProxRepro.Imaging;

/// <summary>
/// Turns the observations of an image into a <see cref="Scene"/>: its PSFs, pixels, colours and encoding.
/// </summary>
internal static class SceneInspection
{
    public const string TwoPsfs = "`EstimateBlur` finds the PSF, and one is given too. Leave one out.";

    /// <summary>A given noise must be within this factor of the values, for their squares to fit in doubles.</summary>
    private const double DoubleRange = 1e100;

    public static Scene Inspect(
        IReadOnlyList<Observation> observations,
        RestorationOptions options,
        RestorationChoices? like,
        List<Finding> findings,
        CancellationToken cancellation)
    {
        if (observations.Count == 0)
        {
            throw new ArgumentException("There is nothing to restore. Give at least one observation.");
        }

        var shape = observations[0].Image.Shape;
        like?.RequireFit(isVolume: false, shape.Planes, observations.Count);
        Frame[] frames = [.. observations.Select(each => new Frame(each, shape))];
        foreach (var (view, frame) in frames.Index())
        {
            var (own, earlier) = (Psf(frame.Source, options, findings, cancellation), like?.EstimatedPsfs?[view]);
            frame.Psf = own ?? earlier ?? frame.Psf;
            findings.AddRange(own is null && options.EstimateBlur ? [StarInspection.NoStars(frame.BlurSize > 1)] : []);
            Workload.RequireRecoverable(PsfMoments.Of(frame.Psf).Spread, shape);
        }

        Workload.RequireMemory(shape, frames.Length, frames.Max(frame => frame.BlurSize));
        Array.ForEach(frames, frame => Inspector.Inspect(frame, options, findings, cancellation));
        var (least, most) = frames[0].Extremes(0);
        double range = options.Prior == ImagePrior.Nonlocal ? FixedSteps.FloatRange : DoubleRange;
        options.RequireNoiseNear(Math.Max(most, -least), range);
        if (like?.Channels.Any(model => model?.Prior == ImagePrior.Points) == true
            && frames.Any(frame => frame.BlurSize == 1))
        {
            throw new ArgumentException(
                "`Like` has the prior of points, which needs a blur. Give this frame's PSF too.");
        }

        bool isGiven = options.Channels != ChannelTreatment.Auto || options.NoiseModel == NoiseModel.Poisson;
        bool? wasColor = like is { IsEmpty: false } && !isGiven ? like.IsColor : null;
        bool isColor = wasColor ?? ColorDetection.IsColor(frames[0], options);
        var curve = Curve(frames[0], options, like, findings);
        bool needsStars = options.MayUsePoints || options.EstimateBlur || options.Takes(AutomaticSteps.BlurCheck);
        foreach (var frame in frames)
        {
            curve?.Decode(frame.Edit());
            if (needsStars && frame.BlurSize > 1)
            {
                StarInspection.Measure(frame, options, findings, cancellation);
            }
        }

        // Points cannot be negative in red, green or blue, but can in their differences.
        bool mayBePoints = options.MayUsePoints && frames[0].Stars.Count > 0 && !isGiven && wasColor is null;
        isColor &= !mayBePoints && options.Prior != ImagePrior.Points;
        if (shape.Planes > 1 && !isColor && !frames[0].Source.IsMosaic)
        {
            findings.Add(new("Channels", $"The {shape.Planes} channels were restored separately, as stains or bands."));
        }

        return new Scene(frames, isColor, curve);
    }

    /// <summary>The PSF that is given or estimated, if any.</summary>
    private static NdArray? Psf(
        Observation seen, RestorationOptions options, List<Finding> findings, CancellationToken cancellation) =>
        (seen.Psf, options.EstimateBlur) switch
        {
            (null, false) => null,
            (null, true) => StarInspection.EstimatePsf(seen, options, cancellation),
            ({ } psf, false) => PsfPreparation.ForImage(psf, options, findings, oversampling: seen.PsfOversampling),
            _ => throw new ArgumentException(TwoPsfs),
        };

    private static SrgbCurve? Curve(
        Frame frame, RestorationOptions options, RestorationChoices? like, List<Finding> findings)
    {
        var curve = like is { IsEmpty: false } && options.Encoding == LightEncoding.Auto ? like.Curve
            : like is { Curve: { } earlier } && options.Encoding == LightEncoding.Srgb ? earlier
            : SrgbDetection.Choose(frame, options);
        if (curve is not null)
        {
            findings.Add(new(
                "Light",
                $"The picture is sRGB, and was restored in linear light. `Encoding = Linear` turns that off."));
        }

        return curve;
    }
}
