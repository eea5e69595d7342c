namespace ProxRepro.Imaging;

/// <summary>Chooses the models of all channels of an image, or takes them from an earlier frame.</summary>
internal static class ImageModels
{
    /// <summary>
    /// Colour differences hold less detail than brightness, and take this many times its weight. Set by trial on
    /// photographs.
    /// </summary>
    private const double ColorWeight = 2.5;

    /// <summary>
    /// Correlated colour noise also has blotches too large for blocks to measure, so its deviation is taken as this
    /// many times as large. Set by trial on photographs with real noise.
    /// </summary>
    private const double BlotchMargin = 1.5;

    public static (FrameModel[] Models, RestorationChoices Choices) Choose(
        Scene scene,
        RestorationOptions options,
        RestorationChoices? like,
        List<Finding> findings,
        CancellationToken cancellation)
    {
        // The earlier noise and weights are of no use in other channels or units.
        if (like is { IsEmpty: false } && (like.IsColor, like.Curve) != (scene.IsColor, scene.Curve))
        {
            findings.Add(RestorationChoices.Overruled("`Channels`, `Encoding` or `NoiseModel`", "all was"));
            like = null;
        }

        var models = new FrameModel[scene.Shape.Planes];
        for (int channel = 0; channel < models.Length; channel++)
        {
            if (channel > 0 && scene.IsColor)
            {
                var (brightness, earlier) = (models[0], like?.Channels[channel]);
                var model = earlier is not null && brightness.Model == like!.Channels[0] ? earlier
                    : ForColor(scene, channel, brightness.Model, options);
                var shared = brightness.Shared == brightness.Model ? model : earlier;
                models[channel] = brightness with { Model = model, Shared = shared };
            }
            else if (channel > 0 && options is { Weight: not null, NoiseModel: not NoiseModel.Auto })
            {
                // With a given noise model, a given weight is relative to the first channel's data term.
                models[channel] = models[0];
            }
            else
            {
                var stage = options.During((double)channel / models.Length, (channel + 1.0) / models.Length);
                var (noise, model) = like?.Reuse(channel, options, findings) ?? default;
                models[channel] = new ChannelChoice(scene, channel, stage, findings, cancellation).Choose(noise, model);
            }
        }

        return (models, new([.. models.Select(each => each.Shared)], options, like)
        {
            Views = scene.Frames.Length,
            IsColor = scene.IsColor,
            Curve = scene.Curve,
            EstimatedPsfs = options.EstimateBlur ? [.. scene.Frames.Select(frame => frame.Psf)] : like?.EstimatedPsfs,
        });
    }

    private static ChannelModel ForColor(Scene scene, int channel, ChannelModel brightness, RestorationOptions options)
    {
        NoiseProfile[] noise =
            [.. brightness.Noise.Select((each, view) => ChannelNoise.OfColor(scene, channel, view, each, options))];
        double ratio = noise[0].Whitened().Deviation / brightness.Noise[0].Whitened().Deviation
            * (noise[0] == brightness.Noise[0] ? 1 : BlotchMargin);
        var (prior, nonlocal) = (brightness.Regularization, brightness.Nonlocal?.ForColor());
        return new(noise, prior with { Weight = ColorWeight * ratio * prior.Weight })
        {
            Nonlocal = nonlocal is null ? null : nonlocal with { Noise = ratio * nonlocal.Noise },
        };
    }
}
