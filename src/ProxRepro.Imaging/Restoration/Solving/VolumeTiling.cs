using ProxRepro.Engine.Kernels;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>
/// The overlapping tiles of one size that cover a volume with the least work that a memory limit allows.
/// </summary>
internal sealed class VolumeTiling
{
    /// <summary>Neighbours overlap by the reach of the blur, and this many voxels more.</summary>
    private const int Overlap = 8;

    private readonly TiledAxis deep, down, across;

    public VolumeTiling(Voxel volume, Voxel reach, long memory, int voxelBytes)
    {
        TiledAxis[] depths = Splits(volume.Slice, reach.Slice), heights = Splits(volume.Row, reach.Row);
        TiledAxis[] widths = Splits(volume.Column, reach.Column);
        double Bytes(TiledAxis z, TiledAxis y, TiledAxis x) => (double)voxelBytes * z.Padded * y.Padded * x.Padded;
        double least = Bytes(depths[^1], heights[^1], widths[^1]);
        if (least > memory)
        {
            throw new ArgumentException(
                Invariant($"With this PSF, the smallest tile needs {Math.Ceiling(least / (1 << 20))} MB, and the ")
                + Invariant($"limit is {memory >> 20} MB. Raise -MemoryLimit, or crop the PSF."));
        }

        (deep, down, across) = (
            from z in depths
            from y in heights
            let x = Array.Find(widths, x => Bytes(z, y, x) <= memory)
            where x is not null
            select (z, y, x)).MinBy(tile => Bytes(tile.z, tile.y, tile.x) * tile.z.Count * tile.y.Count * tile.x.Count);
    }

    /// <summary>The size of a tile.</summary>
    public Voxel Size => new(deep.Length, down.Length, across.Length);

    public int Count => deep.Count * down.Count * across.Count;

    /// <summary>The unknowns of all tiles together.</summary>
    public double Voxels => (double)Count * deep.Padded * down.Padded * across.Padded;

    /// <summary>A tile, and the weights along its three axes. Their products sum to 1 over all tiles.</summary>
    public (Cuboid Place, double[] Deep, double[] Down, double[] Across) this[int index]
    {
        get
        {
            var (z, y, x) = new Voxel(deep.Count, down.Count, across.Count).PositionOf(index);
            var place = Cuboid.At(new(deep.Start(z), down.Start(y), across.Start(x)), Size);
            return (place, deep.Weights(z), down.Weights(y), across.Weights(x));
        }
    }

    /// <summary>The ways to split an axis, from the longest tiles to the shortest.</summary>
    private static TiledAxis[] Splits(int total, int reach)
    {
        int overlap = reach + Overlap;
        return
        [
            .. Enumerable.Range(1, Math.Max((total - overlap) / overlap, 1)).Select(count =>
            {
                int padded = VolumeProblem.Padded(((total - overlap + count - 1) / count) + overlap, reach);
                return new TiledAxis(
                    total, count, Math.Min(padded - VolumeProblem.Margin(reach), total), padded, overlap / 2);
            }).DistinctBy(axis => axis.Padded),
        ];
    }

    /// <summary>A number of evenly spaced tiles along one axis. Each fades into the next amid their overlap.</summary>
    private sealed record TiledAxis(int Total, int Count, int Length, int Padded, int Fade)
    {
        public int Start(int tile) => Count == 1 ? 0 : (int)((long)tile * (Total - Length) / (Count - 1));

        public double[] Weights(int tile) =>
            [.. Enumerable.Range(Start(tile), Length).Select(at => FromOn(tile, at) - FromOn(tile + 1, at))];

        /// <summary>The weight of a tile and all later ones together.</summary>
        private double FromOn(int tile, int at)
        {
            double past = (at - ((Start(tile) + Start(tile - 1) + Length - 1) / 2.0)) / Fade;
            return tile == 0 ? 1 : tile == Count ? 0 : 0.5 + (0.5 * double.SinPi(Math.Clamp(past, -0.5, 0.5)));
        }
    }
}
