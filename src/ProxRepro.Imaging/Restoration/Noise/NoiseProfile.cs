namespace ProxRepro.Imaging;

/// <summary>The noise of one channel of one view.</summary>
/// <param name="Deviation">The standard deviation of a pixel, at the law's level.</param>
internal sealed record NoiseProfile(double Deviation)
{
    private const double MostWhitening = 10;

    /// <summary>How the variance grows with the value; null if it does not.</summary>
    public NoiseLaw? Law { get; init; }

    /// <summary>Whether the misfit is the likelihood of counts, and not a weighted sum of squares.</summary>
    public bool IsCounts { get; init; }

    /// <summary>The spectrum of the noise, with a variance of 1; null if it is white.</summary>
    public NoiseSpectrum? Correlation { get; init; }

    /// <summary>
    /// Whether the data term undoes the correlation. Compression takes fine detail along with fine noise.
    /// </summary>
    public bool IsWhitened { get; init; }

    /// <summary>
    /// The same with the error of the PSF added, which the choice of weight allows for; null if neither.
    /// </summary>
    public NoiseSpectrum? Disturbance { get; init; }

    /// <summary>Whether the PSF is probably wrong, so that the result must stay near the data.</summary>
    public bool IsBlurDoubted { get; init; }

    /// <summary>The deviation of noise and error together.</summary>
    public double Total => Deviation * Math.Sqrt(Disturbance?.Variance ?? 1);

    /// <summary>
    /// The filter g for which ‖r‖² + ‖g∗r‖² weighs each frequency of a residual by the inverse power of the noise,
    /// relative to the lowest; null for white noise. The gain is capped, since what smoothed the noise is not known
    /// well.
    /// </summary>
    public NdArray? Whitener()
    {
        if (Correlation is not { } spectrum || !IsWhitened)
        {
            return null;
        }

        var filter = spectrum.Filter(
            power => Math.Sqrt(Math.Clamp(spectrum[0, 0] / power, 1, MostWhitening) - 1), radius: 3);
        filter[3, 3] -= filter.Sum();
        return filter;
    }
}
