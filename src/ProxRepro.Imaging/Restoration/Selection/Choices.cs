namespace ProxRepro.Imaging;

/// <summary>The model of one channel.</summary>
/// <param name="Noise">The noise of each view.</param>
/// <param name="Regularization">The prior.</param>
/// <param name="Sky">The dark background, if there is one.</param>
internal sealed record ChannelModel(NoiseProfile[] Noise, Regularization Regularization, Sky? Sky);

/// <summary>All that a restoration chose from its data, by which the rest of a series can be treated alike.</summary>
internal sealed record Choices(ChannelModel[] Channels, bool IsColor, SrgbCurve? Curve)
{
    /// <summary>Colour differences hold less detail than brightness, and take this many times its weight.</summary>
    private const double ColorWeight = 2.5;

    public static Choices Make(Scene scene, RestorationOptions options, List<Finding> findings, CancellationToken token)
    {
        if (options.Like is { } earlier)
        {
            return earlier.Channels.Length == scene.Shape.Planes && earlier.Channels[0].Noise.Length == scene.Frames.Length
                ? earlier
                : throw new ArgumentException("The result given as -Like has other channels or views. Give one of this series.");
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
                    Regularization = prior with { Weight = prior.Weight * (scene.IsColor ? ColorWeight : 1) },
                };
                continue;
            }

            NoiseProfile[] noise = [.. scene.Frames.Select((_, view) => NoiseEstimate.Of(scene, channel, view, options, findings))];
            var sky = options.Takes(AutomaticSteps.Sky) ? Sky.Find(scene, channel, noise[0]) : null;
            models[channel] = new(noise, WeightSearch.Run(scene, channel, noise, sky, options, token), sky);
        }

        return new(models, scene.IsColor, scene.Curve);
    }
}
