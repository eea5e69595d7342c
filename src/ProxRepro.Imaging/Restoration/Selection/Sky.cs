namespace ProxRepro.Imaging;

/// <summary>
/// The dark, empty background of stars, beads or cells. Their errors are so much larger than the sky's that the least
/// total error, and the solver's own test, would leave it noisy and rippled.
/// </summary>
/// <param name="Level">Its value.</param>
/// <param name="Deviation">That of its noise.</param>
/// <param name="IsDeep">Whether the brightest light is so far above that noise that ripples fade slowly.</param>
internal sealed record Sky(double Level, double Deviation, bool IsDeep)
{
    private const double LeastContrast = 20, DeepContrast = 500, MostNoiseGain = 0.8;
    private const int TrialSide = 64, MostTrials = 8, FirstLook = 20;

    /// <summary>
    /// Null unless the darker half of the image is nothing but noise, with something bright beside it.
    /// </summary>
    public static Sky? Find(Scene scene, int channel, NoiseProfile noise)
    {
        double[] values = Statistics.Sorted(
            [.. Region.Samples(scene.Shape).Select(part => scene.Cut(channel, 0, part))]);
        double level = values[values.Length / 2], deviation = noise.Deviation * Math.Sqrt(noise.Law?.At(level) ?? 1);
        double contrast = (scene.Frames[0].Extremes(channel).Most - level) / deviation;
        return scene.BlurSize > 1 && !scene.IsColor && level - values[values.Length / 50] < 3 * deviation
            && contrast > LeastContrast
            ? new(level, deviation, contrast > DeepContrast)
            : null;
    }

    /// <summary>The weight, raised until restoring an empty sky makes it less noisy than it was.</summary>
    public Regularization Quiet(Regularization regularization, View[] views, Func<View[], Recovery> recover)
    {
        var shape = new Shape(TrialSide, TrialSide);
        var recovery = recover([.. views.Select((view, seed) =>
        {
            double variance = view.Noise.Law?.At(Level) ?? 1;
            var noise = view.Noise.Deviation * Math.Sqrt(variance) * new SeededRandom(seed).Normal(shape);
            return new View(NdArray.Filled(shape, Level) + noise, null, view.Psf)
            {
                Noise = view.Noise with { Correlation = null, IsCounts = false },
                Variance = view.Variance is null ? null : NdArray.Filled(shape, variance),
            };
        })]);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            recovery.Solve(regularization, exactIterations: 40);
            double gain = (recovery.Image - NdArray.Filled(shape, Level)).Norm() / (TrialSide * Deviation);
            if (gain <= MostNoiseGain)
            {
                break;
            }

            double factor = Math.Clamp(gain / MostNoiseGain, 1.15, 4);
            regularization = regularization with { Weight = factor * regularization.Weight };
        }

        return regularization;
    }

    /// <summary>Stops a solve once half as many iterations again have hardly moved the sky.</summary>
    public IterationObserver UntilStill(View view, DataTerms terms)
    {
        const double Still = 0.5, MostCounted = 4;
        var isSky = new NdArray(view.Data.Shape, [.. view.Data.ToArray().Select(y => y < Level + Deviation ? 1 : 0)]);
        isSky = terms.Pad(isSky);
        var before = new double[isSky.Length];
        int due = FirstLook;
        return (iteration, _, point) =>
        {
            if (iteration < due)
            {
                return true;
            }

            double squares = 0;
            for (int i = 0; i < before.Length; i++)
            {
                double move = Math.Min(Math.Abs(point[i] - before[i]) / Deviation, MostCounted);
                squares += isSky[i] * move * move;
            }

            point.CopyTo(before);
            due += due / 2;
            return iteration == FirstLook || squares > isSky.Sum() * Still * Still;
        };
    }
}
