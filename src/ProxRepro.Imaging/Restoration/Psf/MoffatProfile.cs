namespace ProxRepro.Imaging;

/// <summary>
/// The elliptical profile (1 + q)^−3 of Moffat (1969), which fits the core of a star in most telescopes. Here
/// q = (a·down)² + (b·down + c·across)², which is never negative.
/// </summary>
internal readonly record struct MoffatProfile(double A, double B, double C)
{
    /// <summary>The diameter at half the maximum of the profile with a = c = 1 and b = 0.</summary>
    private static readonly double UnitWidth = 2 * Math.Sqrt(Math.Cbrt(2) - 1);

    /// <summary>The full width at half maximum (FWHM): the geometric mean over the two axes.</summary>
    public double Width => UnitWidth / Math.Sqrt(Math.Abs(A * C));

    /// <summary>The long axis over the short one.</summary>
    public double Elongation
    {
        get
        {
            double half = ((A * A) + (B * B) + (C * C)) / (2 * Math.Abs(A * C));
            return half + Math.Sqrt(Math.Max((half * half) - 1, 0));
        }
    }

    public static MoffatProfile Round(double width) => new(UnitWidth / width, 0, UnitWidth / width);

    public double At(double down, double across)
    {
        double first = A * down, second = (B * down) + (C * across), sum = 1 + (first * first) + (second * second);
        return 1 / (sum * sum * sum);
    }
}
