using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Where the light of a PSF lies, along (planes, rows, columns), in pixels.</summary>
/// <param name="Offset">The centroid, from the middle pixel.</param>
/// <param name="Spread">The standard deviation about the centroid.</param>
internal sealed record PsfMoments(double[] Offset, double[] Spread)
{
    /// <summary>A share of a Gaussian's effective area. Discs and boxes have about 1, and trails far less.</summary>
    private const double LeastSpotArea = 0.6;

    public static PsfMoments Of(NdArray psf)
    {
        int[] size = Extents(psf.Shape);
        double[] first = new double[3], second = new double[3];
        double sum = 0;
        var values = psf.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i];
            for (int axis = 2, rest = i; axis >= 0; rest /= size[axis--])
            {
                int at = (rest % size[axis]) - (size[axis] / 2);
                first[axis] += values[i] * at;
                second[axis] += values[i] * at * at;
            }
        }

        return new(
            [.. first.Select(moment => moment / sum)],
            [.. first.Zip(second, (a, b) => Math.Sqrt(Math.Max((b / sum) - (a * a / (sum * sum)), 0)))]);
    }

    public static int[] Extents(Shape shape) => [shape.Planes, shape.Rows, shape.Columns];

    /// <summary>The middle voxel, which in a PSF of odd sizes is also its radius along each axis.</summary>
    public static Voxel Middle(NdArray psf) => new(psf.Shape.Planes / 2, psf.Shape.Rows / 2, psf.Shape.Columns / 2);

    /// <summary>
    /// Whether a PSF h that sums to 1 is a round spot, and not a trail. Its effective area is 1/Σh², which for a
    /// Gaussian is 4πσ².
    /// </summary>
    public static bool IsSpot(NdArray psf) =>
        1 / psf.Dot(psf) > LeastSpotArea * 4 * Math.PI * Math.Pow(Of(psf).Spread[1..].Max(), 2);
}
