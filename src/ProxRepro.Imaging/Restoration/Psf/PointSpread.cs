using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Point spread functions that sum to 1, centred at (⌊rows/2⌋, ⌊columns/2⌋). Sizes are pixels.</summary>
public static class PointSpread
{
    /// <summary>A larger size is taken for a mistake of units: such a Gaussian would fill half a gigabyte.</summary>
    private const int LargestSize = 1000;

    /// <summary>A Gaussian leaves about 0.01% of its light beyond this many deviations along an axis.</summary>
    private const double GaussianRadius = 4;

    /// <summary>
    /// Relative to the sum of all magnitudes, a sum or an entry this small is rounding error in a file of floats.
    /// </summary>
    private const double NegligibleSum = 1e-6, NegligibleEntry = 1e-8;

    /// <summary>A Gaussian of the given standard deviation, cut off at four deviations.</summary>
    public static NdArray Gaussian(double deviation) => Centered(
        GaussianRadius * Checked(deviation),
        (down, across) => Math.Exp(-0.5 * Math.Pow(double.Hypot(down, across) / deviation, 2)));

    /// <summary>A uniform rectangle.</summary>
    public static NdArray Box(int rows, int columns) =>
        NdArray.Filled(new Shape(rows, columns), 1 / (Checked(rows) * Checked(columns)));

    /// <summary>A lens out of focus: a uniform disc, whose rim covers pixels in part.</summary>
    public static NdArray Disc(double radius) => Centered(
        Checked(radius), (down, across) => Math.Clamp(radius + 0.5 - double.Hypot(down, across), 0, 1));

    /// <summary>Steady motion along a line, at an angle in degrees counter-clockwise from the horizontal.</summary>
    public static NdArray Motion(double length, double angle)
    {
        var (sine, cosine) = Direction(angle);
        return Centered((Checked(length) / 2) + 1, (down, across) =>
            Math.Clamp((length / 2) + 0.5 - Math.Abs((across * cosine) - (down * sine)), 0, 1)
            * Math.Max(1 - Math.Abs((across * sine) + (down * cosine)), 0));
    }

    /// <summary>The sum of the planes, which must be finite.</summary>
    internal static NdArray Grey(NdArray psf, string name)
    {
        var grey = new NdArray(new Shape(psf.Shape.Rows, psf.Shape.Columns));
        for (int plane = 0; plane < psf.Shape.Planes; plane++)
        {
            TensorPrimitives.Add(grey.AsSpan(), psf.Plane(plane), grey.AsSpan());
        }

        return double.IsFinite(grey.Sum())
            ? grey
            : throw new ArgumentException($"{name} has a NaN or infinite value. Replace it.");
    }

    /// <summary>One plane that sums to 1, of the least odd size that holds all of the PSF about its centre.</summary>
    internal static NdArray Normalize(NdArray psf, string name = "The PSF")
    {
        var (rows, columns) = (psf.Shape.Rows, psf.Shape.Columns);
        var grey = Grey(psf, name);
        double sum = grey.Sum(), magnitude = TensorPrimitives.SumOfMagnitudes<double>(grey.AsSpan());
        if (!(sum > NegligibleSum * magnitude))
        {
            throw new ArgumentException(
                $"{name} sums to {(sum < -NegligibleSum * magnitude ? "less than " : "")}zero, so it cannot be "
                + "normalised. A PSF is the image of a bright point on a dark background.");
        }

        int down = 0, across = 0;
        for (int i = 0; i < grey.Length; i++)
        {
            if (Math.Abs(grey[i]) > NegligibleEntry * magnitude)
            {
                down = Math.Max(down, Math.Abs((i / columns) - (rows / 2)));
                across = Math.Max(across, Math.Abs((i % columns) - (columns / 2)));
            }
        }

        var support = new Region((rows / 2) - down, (columns / 2) - across, (2 * down) + 1, (2 * across) + 1).Cut(grey);
        return support * (1 / support.Sum());
    }

    /// <summary>The sine and cosine of an angle in degrees.</summary>
    internal static (double Sine, double Cosine) Direction(double angle) => double.IsFinite(angle)
        ? double.SinCosPi(angle / 180)
        : throw new ArgumentException("The angle of the motion must be finite. Give it in degrees.");

    internal static double Checked(double size) => size is > 0 and <= LargestSize
        ? size
        : throw new ArgumentException($"A blur's size must be above 0 and at most {LargestSize} pixels.");

    private static NdArray Centered(double extent, Func<double, double, double> value)
    {
        int radius = (int)Math.Ceiling(extent), side = (2 * radius) + 1;
        return Normalize(new NdArray(
            new Shape(side, side),
            [.. Enumerable.Range(0, side * side).Select(i => value((i / side) - radius, (i % side) - radius))]));
    }
}
