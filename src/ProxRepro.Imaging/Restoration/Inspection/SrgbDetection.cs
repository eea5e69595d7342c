using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Tells whether a blurred picture was encoded as sRGB after the blur. Such a curve adds harmonics, which show in the
/// stop band of the blur: the frequencies that it removes.
/// </summary>
internal static class SrgbDetection
{
    /// <summary>
    /// The least <see cref="Evidence"/>: decoding must lower the power in the stop band by about 6%. Set by trial on
    /// simulated blurs of both kinds.
    /// </summary>
    private const double LeastEvidence = 0.06;

    /// <summary>
    /// The share of a tile that may be saturated, since photographs have few tiles without highlights.
    /// </summary>
    private const double MostSaturated = 0.05;

    /// <summary>The curve to decode the values with, or null to take them as linear.</summary>
    public static SrgbCurve? Choose(Frame frame, RestorationOptions options)
    {
        bool mayBeSrgb = options is { Encoding: LightEncoding.Auto, NoiseModel: not NoiseModel.Poisson }
            && frame.Source is { Format: { Bits: 8, Minimum: 0 }, IsLinear: false } && frame.Psf.Length > 1;
        if (!mayBeSrgb && options.Encoding != LightEncoding.Srgb)
        {
            return null;
        }

        var curve = SrgbCurve.WithUnitSlope(White(frame), frame.Image.Sum() / frame.Image.Length);
        return mayBeSrgb && Evidence(frame, curve) < LeastEvidence ? null : curve;
    }

    /// <summary>For floating-point values, the first of 1, 255 and 65535 that they do not pass twofold.</summary>
    private static double White(Frame frame) => frame.Source.Format is { IsInteger: true } format
        ? format.Maximum
        : TensorPrimitives.Max<double>(frame.Image.AsSpan()) switch
        {
            < 2 => 1,
            < 2 * (byte.MaxValue + 1) => byte.MaxValue,
            _ => ushort.MaxValue,
        };

    /// <summary>The logarithm of the power in the stop band as the values are, over that after decoding.</summary>
    private static double Evidence(Frame frame, SrgbCurve curve)
    {
        View[] stored = [.. Enumerable.Range(0, Math.Min(frame.Shape.Planes, 3)).SelectMany(
            plane => StopBand.Tiles(frame.Shape, frame.BlurSize, region => frame.Cut(plane, region), MostSaturated))];
        View[] decoded = [.. stored.Select(view =>
        {
            // Decoding scales the noise by the slope of the curve.
            NdArray light = view.Data.Clone(), variance = view.Data.Clone();
            curve.Decode(light);
            foreach (ref double value in variance.AsSpan())
            {
                value = Math.Pow(curve.Slope(value), 2);
            }

            return view with { Data = light, Variance = variance };
        })];
        return stored.Length == 0 ? 0 : new StopBand(stored).Surplus(new StopBand(decoded));
    }
}
