namespace ProxRepro.Imaging;

/// <summary>The sRGB transfer function of IEC 61966-2-1, between stored values and linear light.</summary>
/// <param name="White">The value of white.</param>
/// <param name="Scale">The light of white.</param>
internal sealed record SrgbCurve(double White, double Scale)
{
    /// <summary>
    /// The curve whose slope is 1 at a value, so that a noise or a weight means the same on both sides.
    /// </summary>
    public static SrgbCurve WithUnitSlope(double white, double value) =>
        new(white, 1 / new SrgbCurve(white, 1).Slope(value));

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

    /// <summary>The derivative of light by value, as a central difference over 1/256 of white.</summary>
    public double Slope(double value) => (Light(value + (White / 512)) - Light(value - (White / 512))) * 256 / White;

    private double Light(double value) =>
        Scale * (value <= 0.04045 * White ? value / White / 12.92 : Math.Pow(((value / White) + 0.055) / 1.055, 2.4));
}
