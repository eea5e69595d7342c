namespace ProxRepro;

// A complex array is a real one with twice the planes: for each plane, its real and then its imaginary part.
public sealed partial class NdArray
{
    /// <summary>
    /// The complex array with these parts, which has twice their planes: each real plane, then its imaginary one.
    /// </summary>
    /// <param name="real">The real part.</param>
    /// <param name="imaginary">The imaginary part; null for zero.</param>
    public static NdArray Complex(NdArray real, NdArray? imaginary = null)
    {
        var result = new NdArray(new Shape(2 * real.Shape.Planes, real.Shape.Rows, real.Shape.Columns));
        real.Matching(imaginary ?? real);
        for (int plane = 0; plane < real.Shape.Planes; plane++)
        {
            real.Plane(plane).CopyTo(result.Plane(2 * plane));
            imaginary?.Plane(plane).CopyTo(result.Plane((2 * plane) + 1));
        }

        return result;
    }

    /// <summary>The complex array with these magnitudes, and these phases in radians.</summary>
    public static NdArray Polar(NdArray magnitude, NdArray phase) =>
        Complex(magnitude * phase.Map(Math.Cos), magnitude * phase.Map(Math.Sin));

    /// <summary>The real part of a complex array.</summary>
    public NdArray Real() => OfComplex(static (real, _) => real);

    /// <summary>The imaginary part of a complex array.</summary>
    public NdArray Imaginary() => OfComplex(static (_, imaginary) => imaginary);

    /// <summary>The magnitudes of a complex array.</summary>
    public NdArray Magnitude() => OfComplex(double.Hypot);

    /// <summary>The phases of a complex array, from −π to π.</summary>
    public NdArray Phase() => OfComplex(static (real, imaginary) => Math.Atan2(imaginary, real));

    internal static void RequireComplex(Shape shape, string what)
    {
        if (shape.Planes % 2 == 1)
        {
            throw new ArgumentException(
                $"{what} has shape {shape}, but a complex array has a real and an imaginary plane for each image. "
                + "Make one with [ProxRepro.NdArray]::Complex.");
        }
    }

    private NdArray OfComplex(Func<double, double, double> formula)
    {
        RequireComplex(Shape, "The array");
        return FromFunction(
            Shape.Planes == 2 ? new(Shape.Rows, Shape.Columns) : new(Shape.Planes / 2, Shape.Rows, Shape.Columns),
            (plane, row, column) => formula(this[2 * plane, row, column], this[(2 * plane) + 1, row, column]));
    }
}
