namespace ProxRepro.Imaging;

/// <summary>Measures the noise of a channel: how it grows with the value, its size, and its spectrum.</summary>
internal static class NoiseEstimate
{
    /// <summary>Unexplained power below this many times the noise's is chance.</summary>
    private const double LeastExcess = 1.5;

    /// <summary>Whitening gains little unless coarse grain has this many times the mean power.</summary>
    private const double LeastWhitened = 4;

    /// <summary>The noise of one view. Its deviation is never 0.</summary>
    public static (NoiseProfile Noise, BlurEvidence? Evidence) Of(
        Scene scene, int channel, int view, RestorationOptions options, List<Finding> findings)
    {
        View Cut(Region region) => scene.Cut(channel, view, region);
        string name = scene.Name(channel, view);
        View[] samples = [.. Region.Samples(scene.Shape).Select(Cut)];
        bool isCounts = options.NoiseModel == NoiseModel.Poisson;
        var law = options.NoiseModel == NoiseModel.Gaussian ? null
            : NoiseLaw.Fit(samples, scene.Mean(channel, view), isCounts, options.Offset * scene.Brightness);
        View Weighed(View part) => part with { Variance = law?.Map(part.Data) };
        samples = Array.ConvertAll(samples, Weighed);

        var middle = Region.Of(scene.Shape).Resized(BlockGrid.SampleSide, BlockGrid.SampleSide, scene.Shape);
        bool isCompressed = BlockGrid.IsIn(Cut(middle).Data);

        // All are upper bounds: the spectrum is the closest in texture, and small flat places among sharp edges.
        // The errors of JPEG show only in large tiles, so it may have some highlights in them.
        var tiles = samples[0].Psf.Length > 1
            ? StopBand.Tiles(scene.Shape, samples[0].BlurSize, Cut, saturated: isCompressed ? 0.02 : 0)
            : [];
        var band = tiles.Length > 0 ? new StopBand(Array.ConvertAll(tiles, Weighed)) : null;
        double flat = FlatBlocks.Variance(samples), white = band?.White() ?? flat;
        double variance = band is not null ? (flat > 0 && flat < 0.3 * white ? flat : white)
            : law is not null ? flat
            : FlatBlocks.IsDrawing(samples) ? 0
            : isCompressed ? flat
            : FineDetail.Variance(samples) is { } fine && fine < 0.5 * flat ? fine
            : flat;

        // A blur leaves white noise as strong in the outermost ring as in any, whatever the texture.
        double[] rings = band?.Unexplained() ?? [];
        bool mayBeSmoothed = band is null || isCompressed
            ? variance > 0
            : rings.Max() > LeastExcess * (rings[^1] > 0 ? Math.Min(rings[^1], variance) : variance);
        var floor = mayBeSmoothed && !isCounts ? CorrelatedNoise.Measure(samples, isCompressed) : null;
        var spectrum = options.Takes(AutomaticSteps.NoiseCorrelation) && floor is (var found, true) ? found : null;
        variance = Math.Max(spectrum?.Variance ?? variance, Math.Pow(Floor(samples), 2));
        var correlation = spectrum is null ? null : Scaled(spectrum, 1 / spectrum.Variance);

        // Compression trades the fine noise of flat blocks for errors of that size wherever there is detail.
        var disturbance = correlation is not null && isCompressed ? new((_, _) => correlation[0, 0]) : correlation;
        var withError = options.Noise is null && options.Takes(AutomaticSteps.BlurError) && band is not null
            ? WithError(disturbance, rings, spectrum is null ? floor?.Spectrum : null, variance)
            : null;
        var noise = new NoiseProfile(options.Noise ?? Math.Sqrt(variance))
        {
            Law = law,
            IsCounts = isCounts && law is not null && !scene.IsColor,
            Correlation = correlation,
            IsWhitened = correlation?[0, 0] > LeastWhitened && !isCompressed,
            Disturbance = withError ?? disturbance,
        };
        Describe(noise, name, scene.Brightness, findings);
        if (withError is not null)
        {
            string cause = isCompressed ? "JPEG or the PSF leaves errors" : "The PSF does not fit exactly";
            findings.Add(new(
                "Blur", $"{cause}{name}, so the noise is taken as {noise.Total:G2} instead of {noise.Deviation:G2}."));
        }

        return (noise, band is not null && tiles.All(tile => tile.Saturated is null)
            ? new(band, floor?.Spectrum[0, 0] ?? white, isCompressed || samples[0].HasOutliers)
            : null);
    }

    private static NoiseSpectrum Scaled(NoiseSpectrum spectrum, double factor) =>
        new((down, across) => factor * spectrum[down, across]);

    /// <summary>
    /// The error of a PSF acts on the scene, so what shows in one ring is at least as strong within it.
    /// </summary>
    private static NoiseSpectrum? WithError(
        NoiseSpectrum? correlation, double[] rings, NoiseSpectrum? flattest, double variance)
    {
        double Error(int down, int across) =>
            rings[Math.Max(StopBand.Ring(double.Hypot(down, across) / 16), 0)..].Max();
        var total = new NoiseSpectrum((down, across) =>
        {
            double noise = correlation?[down, across] ?? 1, error = Error(down, across) / variance;
            return Math.Max(error > LeastExcess * noise ? 2 * error : noise, flattest?[down, across] / variance ?? 0);
        });
        return total.Variance > 1.05 * (correlation?.Variance ?? 1) ? total : null;
    }

    /// <summary>No noise would leave no prior. The floor follows the data, so that the bit depth has no say.</summary>
    public static double Floor(View[] samples)
    {
        double count = samples.Sum(view => view.Data.Length);
        double mean = samples.Sum(view => view.Data.Sum()) / count, spread = 0;
        foreach (var view in samples)
        {
            foreach (double value in view.Data.AsSpan())
            {
                spread += Math.Abs(value - mean) / count;
            }
        }

        double floor = Math.Max(0.002 * spread, 1e-9 * Math.Abs(mean));
        return floor > 0 ? floor : 1e-9;
    }

    public static void Describe(NoiseProfile noise, string name, double brightness, List<Finding> findings)
    {
        if (noise.Law is { } law)
        {
            double gain = noise.Deviation * noise.Deviation * brightness / (law.Level - law.Offset);
            double offset = law.Offset / brightness;
            findings.Add(new(
                "Noise", $"The noise{name} grows with the light, with gain {gain:G3} and offset {offset:G3}."));
        }

        if (noise.Correlation is { } spectrum)
        {
            findings.Add(new(
                "Noise", $"The noise{name} is correlated: coarse grain has {spectrum[0, 0]:F1} times the mean power."));
        }
    }
}
