namespace ProxRepro.Imaging;

/// <summary>
/// Turns the observations of an image into a <see cref="Scene"/>: its PSFs, pixels, colours and encoding.
/// </summary>
internal static class SceneInspection
{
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
        foreach (var frame in frames.Where(frame => frame.Source.Psf is not null))
        {
            frame.Psf = PsfPreparation.ForImage(frame.Source.Psf!, options, findings);
            Workload.RequireRecoverable(PsfMoments.Of(frame.Psf).Spread, shape);
        }

        Workload.RequireMemory(shape, frames.Length, frames.Max(frame => frame.BlurSize));
        foreach (var frame in frames)
        {
            Inspector.Inspect(frame, options, findings, cancellation);
        }

        var (least, most) = frames[0].Extremes(0);
        options.RequireNoiseNear(Math.Max(most, -least), DoubleRange);
        bool isColor = IsColor(frames[0], options, like, findings);
        var curve = Curve(frames[0], options, like, findings);
        Array.ForEach(frames, frame => curve?.Decode(frame.Edit()));
        return new Scene(frames, isColor, curve);
    }

    private static bool IsColor(
        Frame frame, RestorationOptions options, RestorationChoices? like, List<Finding> findings)
    {
        bool isGiven = options.Channels != ChannelTreatment.Auto || options.NoiseModel == NoiseModel.Poisson;
        bool isColor = like is { IsEmpty: false } && !isGiven ? like.IsColor : ColorDetection.IsColor(frame, options);
        if (frame.Shape.Planes > 1 && !isColor && !frame.Source.IsMosaic)
        {
            findings.Add(
                new("Channels", $"The {frame.Shape.Planes} channels were restored separately, as stains or bands."));
        }

        return isColor;
    }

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
