namespace ProxRepro.Imaging;

/// <summary>All that a restoration chose from its data, by which the rest of a series can be treated alike.</summary>
internal sealed record Choices(ChannelModel[] Channels, bool IsColor, SrgbCurve? Curve)
{
    /// <summary>Colour differences hold less detail than brightness, and take this many times its weight.</summary>
    private const double ColorWeight = 2.5;

    public static Choices Make(Scene scene, RestorationOptions options, List<Finding> findings, CancellationToken token)
    {
        if (options.Like is { } earlier)
        {
            return earlier.Channels.Length == scene.Shape.Planes
                && earlier.Channels[0].Noise.Length == scene.Frames.Length
                ? earlier
                : throw new ArgumentException("-Like has other channels or views. Give a result of this series.");
        }

        var models = new ChannelModel[scene.Shape.Planes];
        for (int channel = 0; channel < models.Length; channel++)
        {
            // Brightness decides for the colour. A weight that is given is that of the first channel's data term.
            if (channel > 0 && (scene.IsColor || options is { Weight: not null, NoiseModel: not NoiseModel.Auto }))
            {
                var prior = models[0].Regularization;
                models[channel] = models[0] with
                {
                    Sky = null,
                    Nonlocal = scene.IsColor ? models[0].Nonlocal?.ForColor() : models[0].Nonlocal,
                    Regularization = prior with { Weight = prior.Weight * (scene.IsColor ? ColorWeight : 1) },
                };
                continue;
            }

            models[channel] = ChannelModel.Choose(scene, channel, options, findings, token);
        }

        return new(models, scene.IsColor, scene.Curve);
    }
}
