using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>The values that are shown as black and as white.</summary>
internal readonly record struct DisplayRange(double Black, double White)
{
    /// <summary>Enough pixels to estimate the percentiles, and few enough to sort at once.</summary>
    private const int SampleSize = 100_000;

    /// <summary>The shares that are clipped, so that a few outliers or stars do not set the contrast.</summary>
    private const double BlackShare = 0.001, WhiteShare = 0.005;

    /// <summary>8-bit data is shown as it is, and other data between two of its percentiles.</summary>
    public static DisplayRange Of(NdArray image, SampleFormat format)
    {
        // An odd step does not stay in one column of an image of even width.
        int step = (image.Length / SampleSize) | 1;
        double[] some =
            [.. Enumerable.Range(0, image.Length / step).Select(i => image[i * step]).Where(double.IsFinite).Order()];
        return format.Bits == 8 || some.Length == 0
            ? new(format.Minimum, format.Maximum)
            : new(some[(int)(BlackShare * some.Length)], some[^(1 + (int)(WhiteShare * some.Length))]);
    }

    public double Brightness(double value) => (value - Black) / (White - Black);
}
