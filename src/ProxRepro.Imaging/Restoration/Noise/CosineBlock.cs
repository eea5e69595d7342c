using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// The orthonormal cosine transform of 8×8 pixels, in which noise is measured. Coefficient 8·down + across has the
/// frequency (down, across)/16 cycles per pixel, and its expected square is the noise's power there.
/// </summary>
internal static class CosineBlock
{
    public const int Side = 8, Area = Side * Side;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, Area).Select(i =>
        Math.Sqrt((i < Side ? 1.0 : 2) / Side) * double.CosPi(i / Side * ((i % Side) + 0.5) / Side))];

    private static readonly double[] Transposed =
        [.. Enumerable.Range(0, Area).Select(i => Cosines[(i % Side * Side) + (i / Side)])];

    /// <summary>Bands of rising frequency. The three lowest coefficients hold shading, and are in none.</summary>
    public static int[] Low { get; } = Band(1.2, 2.3);

    public static int[] Middle { get; } = Band(2.3, 3.7);

    public static int[] High { get; } = Band(3.7, 5.5);

    /// <summary>The upper half of the frequencies along both axes, where a scene is weakest.</summary>
    public static int[] Finest { get; } =
        [.. Enumerable.Range(0, Area).Where(k => Math.Min(k / Side, k % Side) >= Side / 2)];

    /// <summary>The share that each pixel's variance has in the power of the finest band.</summary>
    private static readonly double[] Envelope = [.. Enumerable.Range(0, Area).Select(i => Finest.Average(k =>
        Math.Pow(Cosines[(k / Side * Side) + (i / Side)] * Cosines[(k % Side * Side) + (i % Side)], 2)))];

    /// <summary>The coefficients whose orders lie between two radii.</summary>
    public static int[] Band(double from, double to) => [.. Enumerable.Range(0, Area)
        .Where(k => double.Hypot(k / Side, k % Side) is var radius && radius >= from && radius < to)];

    [MethodImpl(Loop.Hot)]
    public static double Mean(ReadOnlySpan<double> power, int[] band)
    {
        double sum = 0;
        foreach (int k in band)
        {
            sum += power[k];
        }

        return sum / band.Length;
    }

    /// <summary>
    /// Writes the squared coefficients of the block that starts a plane, whose rows lie a pitch apart.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    public static void Power(ReadOnlySpan<double> plane, int pitch, Span<double> power)
    {
        Span<double> half = stackalloc double[Area];
        Multiply(Cosines, plane, pitch, half);
        Multiply(half, Transposed, Side, power);
        TensorPrimitives.Multiply(power, power, power);
    }

    /// <summary>The mean of such a block, weighted as the finest band weights the variances of its pixels.</summary>
    [MethodImpl(Loop.Hot)]
    public static double Average(ReadOnlySpan<double> plane, int pitch)
    {
        double sum = 0;
        for (int i = 0; i < Area; i++)
        {
            sum += Envelope[i] * plane[(i / Side * pitch) + (i % Side)];
        }

        return sum;
    }

    [MethodImpl(Loop.Hot)]
    private static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int pitch, Span<double> product)
    {
        for (int i = 0; i < Area; i += Side)
        {
            Vector256<double> left = default, right = default;
            for (int k = 0; k < Side; k++)
            {
                var row = b.Slice(k * pitch, Side);
                left += a[i + k] * Vector256.Create(row);
                right += a[i + k] * Vector256.Create(row[4..]);
            }

            left.CopyTo(product[i..]);
            right.CopyTo(product[(i + 4)..]);
        }
    }
}
