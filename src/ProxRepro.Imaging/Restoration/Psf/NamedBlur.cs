namespace ProxRepro.Imaging;

/// <summary>
/// A blur that is given by its kind and size. Its width is known without building it, so that one which is far too
/// wide for an image is refused at once.
/// </summary>
/// <param name="Spread">Its standard deviations down and across, in pixels.</param>
/// <param name="Psf">Builds it when it is first needed.</param>
internal sealed record NamedBlur(double[] Spread, Lazy<NdArray> Psf)
{
    public static NamedBlur Gaussian(double deviation) =>
        new([PointSpread.Checked(deviation), deviation], new(() => PointSpread.Gaussian(deviation)));

    public static NamedBlur Box(int rows, int columns) =>
        new([SpreadOfLine(rows), SpreadOfLine(columns)], new(() => PointSpread.Box(rows, columns)));

    public static NamedBlur Disc(double radius) =>
        new([PointSpread.Checked(radius) / 2, radius / 2], new(() => PointSpread.Disc(radius)));

    public static NamedBlur Motion(double length, double angle)
    {
        var (sine, cosine) = PointSpread.Direction(angle);
        double spread = SpreadOfLine(length);
        return new([spread * Math.Abs(sine), spread * Math.Abs(cosine)], new(() => PointSpread.Motion(length, angle)));
    }

    /// <summary>A uniform distribution over a length l has the deviation l/√12.</summary>
    private static double SpreadOfLine(double length) => PointSpread.Checked(length) / Math.Sqrt(12);
}
