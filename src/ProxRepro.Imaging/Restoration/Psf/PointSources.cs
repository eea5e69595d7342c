using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Tells stars and beads from other scenes.</summary>
internal static class PointSources
{
    /// <summary>The skew is about 0 for edges and texture, 0.6 for bright lines, and 0.95 for bright spots.</summary>
    private const double LeastSkew = 0.85;

    /// <summary>
    /// In deviations: a smaller excess may be noise and is left out, and the others must reach the second figure on
    /// average, to be more than the tail of the noise.
    /// </summary>
    private const double LeastExcess = 4, LeastContrast = 10;

    /// <summary>The ring lies at the PSF's radius, within these limits in pixels.</summary>
    private const int NearestRing = 3, FarthestRing = 12;

    /// <summary>
    /// Whether the detail is bright spots, by the skew Σb³/Σ|b|³ of each pixel's excess b over a ring about it.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    public static bool Dominate(IEnumerable<View> samples, double deviation)
    {
        double signed = 0, total = 0, noise = 0;
        foreach (var view in samples)
        {
            var data = view.Data.AsSpan();
            var (rows, columns) = (view.Data.Shape.Rows, view.Data.Shape.Columns);
            int across = Math.Clamp(view.BlurSize / 2, NearestRing, FarthestRing), down = across * columns;
            for (int row = across; row < rows - across; row++)
            {
                for (int i = (row * columns) + across; i < ((row + 1) * columns) - across; i++)
                {
                    double ring = data[i - across] + data[i + across] + data[i - down] + data[i + down]
                        + data[i - down - across] + data[i - down + across]
                        + data[i + down - across] + data[i + down + across];
                    double excess = (data[i] - (ring / 8)) / deviation, square = excess * excess;
                    if (square > LeastExcess * LeastExcess * view.RelativeVariance(i))
                    {
                        (signed, total) = (signed + (square * excess), total + (square * Math.Abs(excess)));
                        noise += Math.Pow(view.RelativeVariance(i), 1.5);
                    }
                }
            }
        }

        return signed > LeastSkew * total && total > noise * Math.Pow(LeastContrast, 3);
    }
}
