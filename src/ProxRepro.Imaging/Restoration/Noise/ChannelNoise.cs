namespace ProxRepro.Imaging;

/// <summary>Makes the noise profile of a channel of an image, from the estimate and the options.</summary>
/// <remarks>The constants were set by trial on photographs with real and with simulated noise.</remarks>
internal static class ChannelNoise
{
    /// <summary>
    /// Where the flattest parts are like texture, this share of their finest power is taken for noise.
    /// </summary>
    private const double CautiousShare = 0.5;

    /// <summary>Doubtful power is worth a warning if its deviation is this share of the image's contrast.</summary>
    private const double LeastDoubt = 0.08;

    /// <summary>
    /// A stop band that holds under this share of the finest band's power shows texture in the latter.
    /// </summary>
    private const double MostBandShare = 0.8;

    /// <summary>A given noise may be this many times the measured one, and still only correct its size.</summary>
    private const double MostOverride = 2.5;

    /// <summary>
    /// The coarse noise of a colour difference falls by this factor in the first sixteenth of a cycle.
    /// </summary>
    private const double ColorFall = 0.25;

    /// <summary>The noise of one view, and what can test its PSF.</summary>
    public static (NoiseProfile Noise, BlurEvidence? Evidence) Of(
        Scene scene, int channel, int view, RestorationOptions options, List<Finding> findings)
    {
        View[] samples = [.. Region.Samples(scene.Shape).Select(region => scene.Cut(channel, view, region))];
        var estimate =
            NoiseEstimate.Of(samples, options.NoiseModel, scene.Mean(channel, view), options.Offset * scene.Brightness);
        var blur = BlurEvidence.Of(scene, channel, view, estimate);
        bool isCounts = options.NoiseModel == NoiseModel.Poisson, isBlurred = samples[0].BlurSize > 1;
        bool mayBeCorrelated = !isCounts && options.Takes(AutomaticSteps.NoiseCorrelation)
            && blur?.AllowsCorrelation != false;
        var spectrum = mayBeCorrelated ? estimate.Spectrum : null;
        double trust = isBlurred || isCounts ? 1 : estimate.Trust;
        double variance = double.Lerp(CautiousShare, 1, trust) * (spectrum?.Variance ?? White(estimate, blur));
        var correlation = spectrum?.Normalized();

        // Compression trades the fine noise of flat blocks for errors of the coarse noise's size wherever there is
        // detail.
        var disturbance = blur is { IsCompressed: true }
            ? correlation?.Select(power => Math.Max(power, correlation[2, 2]))
            : correlation;
        var withError = options.Noise is null && options.Takes(AutomaticSteps.BlurError)
            ? blur?.WithError(disturbance, variance)
            : null;

        // A given noise far above the measured one shows that the latter, and how it varies, was something else.
        bool isOverruled = options.Noise > MostOverride * Math.Sqrt(variance);
        var noise = new NoiseProfile(options.Noise ?? Math.Sqrt(variance))
        {
            Measured = Math.Sqrt(variance),
            Law = isOverruled ? estimate.Law as PhotonLaw : estimate.Law,
            Place = options.NoiseModel == NoiseModel.Auto && trust > 0 && !isOverruled
                ? LocalNoise.Of(variance, correlation, isBlurred)
                : null,
            IsCounts = isCounts && estimate.Law is not null && !scene.IsColor,
            Correlation = correlation,
            IsWhitened = correlation is not null && scene.Frames.Length == 1 && blur is not { IsCompressed: true },
            Disturbance = withError ?? disturbance,
        };

        string name = scene.Name(channel, view);
        findings.AddRange(noise.Describe(name, scene.Brightness));
        if (trust < 0.5 && options is { Noise: null, Weight: null }
            && Math.Sqrt(estimate.Flattest?.Variance ?? 0) is var most && most > LeastDoubt * estimate.Contrast)
        {
            findings.Add(new(
                "Noise",
                $"The noise{name} cannot be told from texture, so little is removed. Try `Noise` up to {most:G2}.",
                isWarning: true));
        }

        if (withError is not null)
        {
            string cause = blur!.IsCompressed ? "JPEG or the PSF leaves errors" : "The PSF does not fit exactly";
            findings.Add(new(
                "Blur", $"{cause}{name}, so the noise is taken as {noise.Total:G2} instead of {noise.Deviation:G2}."));
        }

        return (noise, blur is { IsSaturated: false } ? blur : null);
    }

    /// <summary>
    /// The noise of a colour difference. Under a blur, or if both are white, it is that of the brightness.
    /// </summary>
    public static NoiseProfile OfColor(
        Scene scene, int channel, int view, NoiseProfile brightness, RestorationOptions options)
    {
        if (!options.Takes(AutomaticSteps.NoiseCorrelation) || scene.BlurSize > 1)
        {
            return brightness;
        }

        var samples = Region.Samples(scene.Shape).Select(part => scene.Cut(channel, view, part));
        var estimate =
            NoiseEstimate.Of([.. samples.Select(part => new Measurement(part, brightness))], NoiseModel.Gaussian);

        // The coarsest noise of red, green and blue is independent, so their differences have as much as their sum.
        // JPEG hides that from flat blocks, by making each constant in colour.
        var spectrum = brightness.Correlation is not { } shared ? estimate.Spectrum : new((down, across) => Math.Max(
            estimate.Flattest?[down, across] ?? estimate.White,
            Math.Pow(brightness.Measured, 2) * shared[0, 0]
                * Math.Pow(ColorFall, (down * down) + (across * across))));
        var correlation = spectrum?.Normalized();
        return spectrum is null ? brightness : brightness with
        {
            Deviation = Math.Sqrt(spectrum.Variance) * brightness.Deviation / brightness.Measured,
            Correlation = correlation,
            Disturbance = correlation,
            IsWhitened = scene.Frames.Length == 1,
        };
    }

    private static double White(NoiseEstimate estimate, BlurEvidence? blur) =>
        blur?.Band.Floor() is { } floor && floor < MostBandShare * estimate.White
            ? Math.Max(floor, estimate.Least)
            : estimate.White;
}
