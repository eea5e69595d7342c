namespace ProxRepro.Imaging;

/// <summary>Decides whether one channel of an image gets the prior of points, and makes that model.</summary>
internal static class PointChoice
{
    /// <summary>
    /// The weight of the smooth light's prior, in deviations of the noise. An empty sky then keeps about a third of its
    /// noise. A search would lower it, since the errors at the stars outweigh all others.
    /// </summary>
    private const double SmoothWeight = 0.1;

    /// <summary>
    /// In pure noise, the darkest fiftieth of the values lies 2 deviations below the median. A sky may have 3.
    /// </summary>
    private const int DarkestPart = 50, MostDarkening = 3;

    /// <summary>Whether the channel is a field of stars or beads, or has a few of them on an empty sky.</summary>
    public static bool Suits(Scene scene, int channel, NoiseProfile[] noise, RestorationOptions options)
    {
        if (options.Prior == ImagePrior.Points && scene.Frames.Any(frame => frame.BlurSize == 1)
            && !options.EstimateBlur)
        {
            throw new ArgumentException(
                "`Prior = Points` needs a blur. Give a PSF or its size, or use `EstimateBlur`.");
        }

        return options.MayUsePoints && !scene.IsColor && scene.Frames.All(frame => frame.BlurSize > 1)
            && (options.Prior == ImagePrior.Points || scene.Frames[0].Stars.ContainsKey(channel)
                || HasPointsOnEmptySky(scene, channel, Unwhitened(noise)));
    }

    public static FrameModel Model(
        Scene scene,
        int channel,
        NoiseProfile[] noise,
        ChannelModel? earlier,
        RestorationOptions options,
        List<Finding> findings)
    {
        if (earlier is null && options.Prior == ImagePrior.Auto)
        {
            string cause = $"The scene{scene.Name(channel)} is mostly stars or beads";
            findings.Add(new("Prior", $"{cause}, so it got the prior of points. `Skip = Sky` prevents that."));
        }

        double weight = options.Weight ?? (SmoothWeight * noise[0].Deviation);
        var model = earlier ?? new(Unwhitened(noise), new(ImagePrior.Points, weight, Curvature: 1, Knee: 0));
        return new(model, scene.IsConstant(channel) ? earlier : model)
        {
            SourceVariance = scene.Frames[0].Stars.TryGetValue(channel, out var stars)
                ? TargetPsf.SourceVariance(PeakFit.WidthOf(stars.Psf), stars.Width)
                : 0,
        };
    }

    /// <summary>Whitening would give every point a negative ring, which this prior forbids.</summary>
    private static NoiseProfile[] Unwhitened(NoiseProfile[] noise) =>
        [.. noise.Select(each => each with { IsWhitened = false })];

    /// <summary>
    /// This finds trailed or lone stars too. In an 8-bit picture it would find the lamps of a night scene.
    /// </summary>
    private static bool HasPointsOnEmptySky(Scene scene, int channel, NoiseProfile[] noise)
    {
        Measurement[] samples =
            [.. Region.Samples(scene.Shape).Select(part => Measurement.Cut(scene, channel, part, noise)[0])];
        double[] values = Statistics.Sorted(samples);
        double level = values[values.Length / 2];
        return scene.Frames[0].Source.Format?.Bits != 8
            && level - values[values.Length / DarkestPart] < MostDarkening * noise[0].DeviationAt(level)
            && PointSources.Dominate(samples, noise[0].Deviation);
    }
}
