using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>The noise of one channel of one view.</summary>
/// <param name="Deviation">The standard deviation of a pixel, at the law's level.</param>
internal sealed record NoiseProfile(double Deviation)
{
    /// <summary>
    /// The photons added to the mean of the neighbours, so that a lone photon among zeros does not pass for exact.
    /// </summary>
    private const double SparePixelPhotons = 0.5, SpareVoxelPhotons = 0.2;

    /// <summary>
    /// Cameras and JPEG smooth the flat parts most, and leave fine errors at edges. So the power of correlated noise is
    /// taken as margin × (that measured + a white share of its mean). Set by trial on real and simulated noise.
    /// </summary>
    private const double Margin = 1.2, HiddenPower = 1;

    /// <summary>How the variance depends on the brightness; null if it does not.</summary>
    public NoiseLaw? Law { get; init; }

    /// <summary>Finds the parts of a frame that have more noise; null if there are none by definition.</summary>
    public LocalNoise? Place { get; init; }

    /// <summary>Whether the misfit is the likelihood of counts, and not a weighted sum of squares.</summary>
    public bool IsCounts { get; init; }

    /// <summary>The spectrum of the noise, with a variance of 1; null if it is white.</summary>
    public NoiseSpectrum? Correlation { get; init; }

    /// <summary>
    /// The same with the error of the PSF added, which the choice of weight allows for; null if neither.
    /// </summary>
    public NoiseSpectrum? Disturbance { get; init; }

    /// <summary>
    /// The error of a rough PSF, as a share of the image's own deviation nearby. It acts on the scene, so it is large
    /// at lamps and strong edges, and nothing in flat parts.
    /// </summary>
    public double PsfError { get; init; }

    /// <summary>The deviation that was measured, which an option may have replaced.</summary>
    public double Measured { get; init; }

    /// <summary>The deviation of noise and error together.</summary>
    public double Total => Deviation * Math.Sqrt(Disturbance?.Variance ?? 1);

    /// <summary>
    /// Whether the image is restored after the filter W that makes its noise white. W commutes with the blur, so
    /// W y = h∗(W x) + white noise, and the misfit, the risk and the priors all serve as they are for W x.
    /// </summary>
    public bool IsWhitened { get; init; }

    /// <summary>The power of the noise that W allows for.</summary>
    private NoiseSpectrum? Assumed => IsWhitened ? Correlation?.Select(power => Margin * (power + HiddenPower)) : null;

    /// <summary>W times an image. It leaves the lowest frequencies as they are.</summary>
    public NdArray Whiten(NdArray image) => Assumed?.Apply(image, -0.5) ?? image;

    /// <summary>The inverse of <see cref="Whiten"/>.</summary>
    public NdArray Unwhiten(NdArray image) => Assumed?.Apply(image, 0.5) ?? image;

    /// <summary>The noise of a whitened image.</summary>
    public NoiseProfile Whitened()
    {
        if (Assumed is not { } assumed)
        {
            return this;
        }

        var error = Disturbance == Correlation ? null
            : new NoiseSpectrum((down, across) => Math.Max(Disturbance![down, across] / assumed[down, across], 1));
        return this with
        {
            Deviation = Deviation * Math.Sqrt(assumed[0, 0]),
            Correlation = null,
            Disturbance = error,
            IsWhitened = false,
        };
    }

    /// <summary>The deviation of a pixel at a brightness.</summary>
    public double DeviationAt(double value) => Deviation * Math.Sqrt(Law?.At(value) ?? 1);

    /// <summary>What is worth saying of this noise.</summary>
    /// <param name="name">Words that name the channel.</param>
    /// <param name="brightness">The value of the channel where every plane of the image is 1.</param>
    public IEnumerable<Finding> Describe(string name, double brightness)
    {
        if (Law is PhotonLaw law)
        {
            double gain = Deviation * Deviation * brightness / law.Light, offset = law.Offset / brightness;
            yield return new(
                "Noise", $"The noise{name} grows with the light, with gain {gain:G3} and offset {offset:G3}.");
        }
        else if (Law is TabulatedLaw curve)
        {
            double least = Deviation * Math.Sqrt(curve.Floor), most = Deviation * Math.Sqrt(curve.Variances.Max());
            yield return new("Noise", $"The noise{name} varies with the brightness, from {least:G3} to {most:G3}.");
        }

        if (Correlation is { } spectrum)
        {
            yield return new(
                "Noise", $"The noise{name} is correlated: coarse grain has {spectrum[0, 0]:F1} times the mean power.");
        }
    }

    /// <summary>The relative variance at each pixel of an image or a volume; null if it is 1 everywhere.</summary>
    public NdArray? RelativeVariance(NdArray light)
    {
        if (Law is not PhotonLaw law)
        {
            return Law?.Map(light);
        }

        // At a few photons a voxel, the neighbours within the plane are too few to tell the variance.
        var (inPlane, variance, planes) = (law.Map(light), new NdArray(light.Shape), light.Shape.Planes);
        double photon = Math.Pow(Deviation / law.Light, 2);
        for (int plane = 0; plane < planes; plane++)
        {
            var sum = variance.Plane(plane);
            TensorPrimitives.Add(inPlane.Plane(plane), inPlane.Plane(Math.Max(plane - 1, 0)), sum);
            TensorPrimitives.Add(sum, inPlane.Plane(Math.Min(plane + 1, planes - 1)), sum);
            TensorPrimitives.Multiply(sum, 1.0 / 3, sum);
            TensorPrimitives.Add(sum, (planes > 1 ? SpareVoxelPhotons : SparePixelPhotons) * photon, sum);
        }

        return variance;
    }
}
