namespace ProxRepro.Imaging;

/// <summary>
/// The shape t to which points are sharpened: (v/2, 1 − v, v/2) along each axis, whose variance is v. A point of one
/// pixel could lie only at a pixel's centre, and a star between two would ring.
/// </summary>
internal static class TargetPsf
{
    /// <summary>
    /// The least v with which a point can lie halfway between two pixels: two equal ones have this variance.
    /// </summary>
    public const double UsualVariance = 0.25;

    /// <summary>Dividing by t spreads a kernel, but by under 1% of its edge beyond this many pixels.</summary>
    private const int Spreading = 4;

    /// <summary>The square of a Gaussian's FWHM over its variance.</summary>
    private static readonly double SquaredWidthPerVariance = 8 * Math.Log(2);

    /// <summary>The variance that sources have of their own, if they are wider than the PSF.</summary>
    public static double SourceVariance(double psfWidth, double starWidth) =>
        Math.Max((starWidth * starWidth) - (psfWidth * psfWidth), 0) / SquaredWidthPerVariance;

    /// <summary>The kernel k for which k∗t is a PSF.</summary>
    public static NdArray Remove(NdArray psf, double sourceVariance)
    {
        // Variances add under convolution, so wide sources bring some of v themselves.
        double variance = Math.Max(UsualVariance - sourceVariance, 0);

        // The inverse of t is (1 − z)/(1 + z)·z^|n|, where z is the root of v/2·z² + (1 − v)z + v/2 within (−1, 0].
        double z = -variance / (1 - variance + Math.Sqrt(1 - (2 * variance)));
        int side = (2 * Spreading) + 1;
        var inverse = NdArray.FromFunction(
            new Shape(side, side), (_, r, c) => Math.Pow(z, Math.Abs(r - Spreading) + Math.Abs(c - Spreading)));
        var padded =
            new Region(-Spreading, -Spreading, psf.Shape.Rows + side - 1, psf.Shape.Columns + side - 1).Cut(psf);
        return new Convolution(inverse * (1 / inverse.Sum()), padded.Shape).Apply(padded);
    }
}
