using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using static ProxRepro.Imaging.CosineBlock;

namespace ProxRepro.Imaging;

/// <summary>
/// Finds the parts of an image that are noisier than their brightness explains, such as the edge of a stack that few
/// exposures cover. More noise raises the power evenly, in every block and at every frequency. Texture does neither.
/// </summary>
/// <param name="Usual">The usual power of the noise, for each coefficient of a block.</param>
/// <param name="IsBlurred">
/// Whether a blur has emptied the high band, which then shows noise better than the middle.
/// </param>
/// <remarks>The limits were set by trial between simulated noisy parts and the textures of photographs.</remarks>
internal sealed record LocalNoise(double[] Usual, bool IsBlurred)
{
    /// <summary>
    /// Blocks overlap by half. A window is 3×3 blocks that do not, and so reaches two steps from its middle.
    /// </summary>
    private const int Step = Side / 2, Reach = 2;

    /// <summary>
    /// A window must have this many times the usual variance, which is over ten times its random error.
    /// </summary>
    private const double LeastExcess = 2.2;

    /// <summary>
    /// The most that the blocks of a window may differ in power; in noise, 98% of the windows stay below.
    /// </summary>
    private const double MostUnevenness = 6;

    /// <summary>The most that the excess may differ between the bands, in one window and in a connected part.</summary>
    private const double MostWindowTilt = 2, MostTilt = 1.25;

    /// <summary>The most that it may differ between groups of frequencies, in a connected part.</summary>
    private const double MostCellRatio = 2.2;

    private const int FewestWindows = 12;

    /// <summary>A part grows by up to this many steps, over the blocks that have this share of its excess.</summary>
    private const int Growth = 8;

    private const double GrowthShare = 0.35;

    /// <summary>The band that must have risen as much as the finest.</summary>
    private int[] Check => IsBlurred ? High : Middle;

    public static LocalNoise Of(double variance, NoiseSpectrum? correlation, bool isBlurred) => new(
        [.. Enumerable.Range(0, Area).Select(k => variance * (correlation?[k / Side, k % Side] ?? 1))], isBlurred);

    /// <summary>The factor on the variance of each pixel; null if it is 1 everywhere.</summary>
    /// <param name="image">The brightness.</param>
    /// <param name="variance">Its relative variance by the law, if there is one.</param>
    public NdArray? Excess(NdArray image, NdArray? variance)
    {
        int rows = (image.Shape.Rows / Step) - 1, columns = (image.Shape.Columns / Step) - 1;
        if (Math.Min(rows, columns) <= 2 * Reach)
        {
            return null;
        }

        var (fine, coarse) = Blocks(image, variance, new Shape(rows, columns));
        var excess = Parts(fine, coarse, part => IsLikeNoise(image, part, columns));
        if (excess.Sum() == 0)
        {
            return null;
        }

        // A window vouches for its own blocks. Further on, past the edges of the scene, the blocks must agree.
        for (int step = 0; step < Growth; step++)
        {
            var before = excess.Clone();
            for (int i = 0; i < excess.Length; i++)
            {
                double most = Neighbours(i, excess.Shape).Max(k => before[k]);
                excess[i] = before[i] == 0 && (step < Reach || fine[i] > GrowthShare * most) ? most : before[i];
            }
        }

        // Each pixel takes the greatest excess of the blocks that cover it.
        var map = new NdArray(image.Shape);
        for (int i = 0; i < map.Length; i++)
        {
            var (row, column) = Math.DivRem(i, map.Shape.Columns);
            double At(int up, int left) =>
                excess[Math.Clamp((row / Step) - up, 0, rows - 1), Math.Clamp((column / Step) - left, 0, columns - 1)];
            map[i] = Math.Max(Math.Max(Math.Max(At(0, 0), At(0, 1)), Math.Max(At(1, 0), At(1, 1))), 1);
        }

        return map;
    }

    /// <summary>The excess of each window that lies in a noisy part, and 0 for all others.</summary>
    private static NdArray Parts(NdArray fine, NdArray coarse, Predicate<List<int>> isLikeNoise)
    {
        var (levels, tilts) = Windows(fine, coarse);
        var excess = new NdArray(fine.Shape);
        var isSeen = new bool[fine.Length];
        for (int seed = 0; seed < levels.Length; seed++)
        {
            if (levels[seed] == 0 || isSeen[seed])
            {
                continue;
            }

            List<int> part = [seed];
            isSeen[seed] = true;
            for (int n = 0; n < part.Count; n++)
            {
                foreach (int next in Neighbours(part[n], fine.Shape).Where(k => levels[k] > 0 && !isSeen[k]))
                {
                    isSeen[next] = true;
                    part.Add(next);
                }
            }

            double tilt = Statistics.Quantile(part.Select(i => tilts[i]), 0.5);
            if (part.Count >= FewestWindows && Math.Max(tilt, 1 / tilt) < MostTilt && isLikeNoise(part))
            {
                part.ForEach(i => excess[i] = levels[i]);
            }
        }

        return excess;
    }

    /// <summary>
    /// For each window that could be noisier, its excess in the finest band, and the other band's over that.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    private static (double[] Levels, double[] Tilts) Windows(NdArray fine, NdArray coarse)
    {
        var (levels, tilts, columns) = (new double[fine.Length], new double[fine.Length], fine.Shape.Columns);
        for (int row = Reach; row < fine.Shape.Rows - Reach; row++)
        {
            for (int i = (row * columns) + Reach; i < ((row + 1) * columns) - Reach; i++)
            {
                double level = 0, other = 0, least = double.MaxValue, most = 0;
                for (int k = 0; k < 9; k++)
                {
                    int block = i + (Reach * ((((k / 3) - 1) * columns) + (k % 3) - 1));
                    (level, other) = (level + (fine[block] / 9), other + (coarse[block] / 9));
                    (least, most) = (Math.Min(least, fine[block]), Math.Max(most, fine[block]));
                }

                if (level > LeastExcess && most < MostUnevenness * least && other < MostWindowTilt * level)
                {
                    (levels[i], tilts[i]) = (level, other / level);
                }
            }
        }

        return (levels, tilts);
    }

    private static IEnumerable<int> Neighbours(int index, Shape shape)
    {
        var (row, column) = Math.DivRem(index, shape.Columns);
        for (int k = 0; k < 9; k++)
        {
            yield return (Math.Clamp(row + (k / 3) - 1, 0, shape.Rows - 1) * shape.Columns)
                + Math.Clamp(column + (k % 3) - 1, 0, shape.Columns - 1);
        }
    }

    /// <summary>
    /// Whether the mean spectrum of some windows has the noise's shape, where that of stripes has peaks.
    /// </summary>
    private bool IsLikeNoise(NdArray image, List<int> windows, int columns)
    {
        double[] power = new double[Area], cells = new double[Area / 4];
        var blocks = windows.SelectMany(
            i => Enumerable.Range(0, 9).Select(k => i + (Reach * ((((k / 3) - 1) * columns) + (k % 3) - 1))));
        foreach (int i in blocks.Distinct())
        {
            int pitch = image.Shape.Columns;
            Power(image.AsSpan()[(Step * ((i / columns * pitch) + (i % columns)))..], pitch, power);
            double level = Mean(power, Finest);
            for (int k = 0; k < Area; k++)
            {
                cells[(k / Side / 2 * 4) + (k % Side / 2)] += power[k] / (Usual[k] * level);
            }
        }

        // The cells are 2×2 coefficients, and those of the lowest frequencies hold the scene.
        double[] fine = [.. cells.Where((_, k) => (k / 4) + (k % 4) >= (IsBlurred ? 3 : 2))];
        return fine.Max() < MostCellRatio * fine.Min();
    }

    /// <summary>The power of each block in both bands, over the usual one.</summary>
    [MethodImpl(Loop.Hot)]
    private (NdArray Fine, NdArray Coarse) Blocks(NdArray image, NdArray? variance, Shape grid)
    {
        NdArray fine = new(grid), coarse = new(grid);
        Span<double> power = stackalloc double[Area];
        double usualFine = Mean(Usual, Finest), usualCoarse = Mean(Usual, Check);
        for (int i = 0, pitch = image.Shape.Columns; i < grid.Length; i++)
        {
            int corner = Step * ((i / grid.Columns * pitch) + (i % grid.Columns));
            Power(image.AsSpan()[corner..], pitch, power);
            double usual = variance is null ? 1 : Average(variance.AsSpan()[corner..], pitch);
            fine[i] = Mean(power, Finest) / (usual * usualFine);
            coarse[i] = Mean(power, Check) / (usual * usualCoarse);
        }

        return (fine, coarse);
    }
}
