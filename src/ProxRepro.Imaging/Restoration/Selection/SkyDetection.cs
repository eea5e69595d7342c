namespace ProxRepro.Imaging;

/// <summary>Finds a <see cref="Sky"/>, and the weight that keeps it quiet.</summary>
internal static class SkyDetection
{
    /// <summary>
    /// In deviations above the sky: the brightest light of a scene with a sky, and that from which the solver's own
    /// test ends before the ripples have faded. Set by trial on simulated stars and cells.
    /// </summary>
    private const double LeastContrast = 20, DeepContrast = 500;

    /// <summary>
    /// In pure noise, the darkest fiftieth of the values lies 2.05 deviations below the median. A sky may have 3.
    /// </summary>
    private const int DarkestPart = 50, MostDarkening = 3;

    /// <summary>An empty sky must come out with at most this share of its noise, so that it visibly gains.</summary>
    private const double MostNoiseGain = 0.8;

    /// <summary>Each trial raises the weight by the excess of the noise gain, within these factors.</summary>
    private const double LeastRaise = 1.15, MostRaise = 4;

    /// <summary>The trials are small and short, since they only need the noise gain to a few per cent.</summary>
    private const int TrialSide = 64, TrialIterations = 40, MostTrials = 8;

    /// <summary>
    /// Null unless the darker half of the image is nothing but noise, with something bright beside it.
    /// </summary>
    public static Sky? Find(Scene scene, int channel, NoiseProfile noise)
    {
        double[] values = Statistics.Sorted(
            [.. Region.Samples(scene.Shape).Select(part => scene.Cut(channel, 0, part))]);
        double level = values[values.Length / 2], deviation = noise.Deviation * Math.Sqrt(noise.Law?.At(level) ?? 1);
        double contrast = (scene.Frames[0].Extremes(channel).Most - level) / deviation;
        return scene.BlurSize > 1 && !scene.IsColor && contrast > LeastContrast
            && level - values[values.Length / DarkestPart] < MostDarkening * deviation
            ? new(level, deviation, contrast > DeepContrast)
            : null;
    }

    /// <summary>The weight, raised until restoring a simulated empty sky makes it less noisy than it was.</summary>
    public static Regularization Quiet(
        Sky sky, Regularization regularization, Measurement[] views, Func<Measurement[], Recovery> recover)
    {
        var level = NdArray.Filled(new Shape(TrialSide, TrialSide), sky.Level);
        var recovery = recover([.. views.Select((view, seed) =>
        {
            double deviation = view.Noise.Deviation * Math.Sqrt(view.Noise.Law?.At(sky.Level) ?? 1);
            var empty = new View(level + (deviation * new SeededRandom(seed).Normal(level.Shape)), null, view.Psf);
            return new Measurement(empty, view.Noise with { Correlation = null, IsCounts = false }, level);
        })]);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            recovery.Solve(regularization, TrialIterations);
            double gain = (recovery.Image - level).Norm() / (TrialSide * sky.Deviation);
            if (gain <= MostNoiseGain)
            {
                break;
            }

            double factor = Math.Clamp(gain / MostNoiseGain, LeastRaise, MostRaise);
            regularization = regularization with { Weight = factor * regularization.Weight };
        }

        return regularization;
    }
}
