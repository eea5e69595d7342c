using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Converts between sRGB values and linear light. Light is scaled to a slope of 1 at the image's mean, so that a noise
/// or a weight means about the same in both.
/// </summary>
/// <param name="White">The value of white.</param>
/// <param name="Scale">The light of white.</param>
internal sealed record SrgbCurve(double White, double Scale)
{
    /// <summary>Light must leave this much less at the frequencies that the blur empties.</summary>
    private const double LeastEvidence = 0.06;

    /// <summary>The curve to undo, or null to take the values as they are.</summary>
    public static SrgbCurve? Choose(Frame frame, RestorationOptions options, List<Finding> findings)
    {
        if (options.Like is { } earlier)
        {
            return earlier.Curve;
        }

        bool isOpen = options is { Encoding: LightEncoding.Auto, NoiseModel: not NoiseModel.Poisson }
            && frame.Source is { Format: { Bits: 8, Minimum: 0 }, IsLinear: false } && frame.Psf.Length > 1;
        if (!isOpen && options.Encoding != LightEncoding.Srgb)
        {
            return null;
        }

        double most = TensorPrimitives.Max<double>(frame.Image.AsSpan());
        double white = frame.Source.Format is { IsInteger: true } format ? format.Maximum
            : most < 2 ? 1 : most < 512 ? byte.MaxValue : ushort.MaxValue;
        var curve = new SrgbCurve(white, 1);
        curve = curve with { Scale = 1 / curve.Slope(frame.Image.Sum() / frame.Image.Length) };
        if (isOpen && curve.Evidence(frame) < LeastEvidence)
        {
            return null;
        }

        findings.Add(
            new("Light", $"The picture is sRGB, and was restored in linear light. -Encoding Linear does not."));
        return curve;
    }

    public void Decode(NdArray image)
    {
        foreach (ref double value in image.AsSpan())
        {
            value = Light(value);
        }
    }

    public void Encode(NdArray image)
    {
        foreach (ref double value in image.AsSpan())
        {
            double light = value / Scale;
            value = White * (light <= 0.0031308 ? 12.92 * light : (1.055 * Math.Pow(light, 1 / 2.4)) - 0.055);
        }
    }

    private double Light(double value) =>
        Scale * (value <= 0.04045 * White ? value / White / 12.92 : Math.Pow(((value / White) + 0.055) / 1.055, 2.4));

    private double Slope(double value) => (Light(value + (White / 512)) - Light(value - (White / 512))) * 256 / White;

    /// <summary>
    /// A curve after the blur puts harmonics at the frequencies that the blur emptied. This is the logarithm of how
    /// much more they hold as the values are than in light, with the noise carried along.
    /// </summary>
    private double Evidence(Frame frame)
    {
        View[] plain = [.. Enumerable.Range(0, Math.Min(frame.Shape.Planes, 3))
            .SelectMany(
                plane => StopBand.Tiles(frame.Shape, frame.BlurSize, region => frame.Cut(plane, region), 0.05))];
        View[] inLight = [.. plain.Select(view =>
        {
            NdArray light = view.Data.Clone(), variance = view.Data.Clone();
            Decode(light);
            foreach (ref double value in variance.AsSpan())
            {
                value = Math.Pow(Slope(value), 2);
            }

            return view with { Data = light, Variance = variance };
        })];
        return plain.Length == 0 ? 0 : new StopBand(plain).Surplus(new StopBand(inLight));
    }
}
