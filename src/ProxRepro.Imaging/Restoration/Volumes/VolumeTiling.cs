using ProxRepro.Engine.Kernels;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>Picks the tiles that cover a volume with the least work that a memory limit allows.</summary>
internal static class VolumeTiling
{
    /// <summary>
    /// The bytes that a solve takes for each voxel of its padded grid, from the peak memory of the process, with the
    /// arrays that wait for the garbage collector. A blend of first and second derivatives has two priors.
    /// </summary>
    public const int VoxelBytes = 330, BlendVoxelBytes = 410;

    /// <summary>
    /// Neighbours overlap by the radius of the PSF and this many voxels, the least that left no seam.
    /// </summary>
    private const int Overlap = 8;

    public static Tiling Within(long memory, Voxel volume, Voxel radius, bool isBlend = false)
    {
        TiledAxis[] depths = Splits(volume.Slice, radius.Slice), heights = Splits(volume.Row, radius.Row);
        TiledAxis[] widths = Splits(volume.Column, radius.Column);
        double Bytes(Tiling tiling) => (isBlend ? BlendVoxelBytes : VoxelBytes) * PaddedVoxels(tiling, radius);
        double least = Bytes(new(depths[^1], heights[^1], widths[^1]));
        if (least > memory)
        {
            throw new ArgumentException(
                Invariant($"With this PSF, the smallest tile needs {Math.Ceiling(least / (1 << 20))} MB, and the ")
                + Invariant($"limit is {memory >> 20} MB. Raise `MemoryLimit`, or crop the PSF."));
        }

        return (
            from z in depths
            from y in heights
            let x = Array.Find(widths, x => Bytes(new(z, y, x)) <= memory)
            where x is not null
            select new Tiling(z, y, x)).MinBy(tiling => Bytes(tiling) * tiling.Count)!;
    }

    /// <summary>The unknowns of one tile.</summary>
    public static double PaddedVoxels(Tiling tiling, Voxel radius) => (double)Padded(tiling.Deep.Length, radius.Slice)
        * Padded(tiling.Down.Length, radius.Row) * Padded(tiling.Across.Length, radius.Column);

    private static int Padded(int length, int radius) =>
        PaddedGrid.FastLength(length + PaddedGrid.Margins(radius, isVolume: true), PaddedGrid.UsualMultiple);

    /// <summary>
    /// The ways to split an axis, from the longest tiles to the shortest. Each fills its padded grid.
    /// </summary>
    private static TiledAxis[] Splits(int total, int radius)
    {
        int overlap = radius + Overlap, margins = PaddedGrid.Margins(radius, isVolume: true);
        return
        [
            .. Enumerable.Range(1, Math.Max((total - overlap) / overlap, 1))
                .Select(count => TiledAxis.Split(total, count, overlap, overlap / 2))
                .Select(axis => axis with { Length = Math.Min(Padded(axis.Length, radius) - margins, total) })
                .DistinctBy(axis => Padded(axis.Length, radius)),
        ];
    }
}
