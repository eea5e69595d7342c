using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>The noise of one channel of one view.</summary>
/// <param name="Deviation">The standard deviation of a pixel, at the law's level.</param>
internal sealed record NoiseProfile(double Deviation)
{
    private const double MostWhitening = 10;

    /// <summary>
    /// The photons added to the mean of a voxel's neighbours, so that a few zeros do not pass for exact.
    /// </summary>
    private const double SparePhotons = 0.2;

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

    /// <summary>The deviation of noise and error together.</summary>
    public double Total => Deviation * Math.Sqrt(Disturbance?.Variance ?? 1);

    /// <summary>The relative variance at each pixel of an image or a volume; null if it is 1 everywhere.</summary>
    public NdArray? RelativeVariance(NdArray light)
    {
        int planes = light.Shape.Planes;
        if (Law is not { } law || planes == 1)
        {
            return Law?.Map(light);
        }

        // At a few photons a voxel, the neighbours within the plane are too few to tell the variance.
        var (inPlane, variance) = (law.Map(light), new NdArray(light.Shape));
        double photon = Math.Pow(Deviation / (law.Level - law.Offset), 2);
        for (int plane = 0; plane < planes; plane++)
        {
            var sum = variance.Plane(plane);
            TensorPrimitives.Add(inPlane.Plane(plane), inPlane.Plane(Math.Max(plane - 1, 0)), sum);
            TensorPrimitives.Add(sum, inPlane.Plane(Math.Min(plane + 1, planes - 1)), sum);
            TensorPrimitives.Multiply(sum, 1.0 / 3, sum);
            TensorPrimitives.Add(sum, SparePhotons * photon, sum);
        }

        return variance;
    }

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
