namespace ProxRepro.Imaging;

/// <summary>Chooses the models of all channels of an image, or takes them from an earlier frame.</summary>
internal static class ImageModels
{
    /// <summary>
    /// Colour differences hold less detail than brightness, and take this many times its weight. Set by trial on
    /// photographs.
    /// </summary>
    private const double ColorWeight = 2.5;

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
                models[channel] = models[0] with { Model = ForColor(models[0].Model), Sky = null };
            }
            else if (channel > 0 && options is { Weight: not null, NoiseModel: not NoiseModel.Auto })
            {
                // With a given noise model, a given weight is relative to the first channel's data term.
                models[channel] = models[0] with { Sky = null };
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
        });
    }

    private static ChannelModel ForColor(ChannelModel brightness) => brightness with
    {
        Nonlocal = brightness.Nonlocal?.ForColor(),
        Regularization = brightness.Regularization with { Weight = ColorWeight * brightness.Regularization.Weight },
    };
}
