using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>One tile, and its weights along the three axes. Their products sum to 1 over all tiles.</summary>
internal sealed record Tile(Cuboid Place, double[] Deep, double[] Down, double[] Across)
{
    /// <summary>One plane of an array of the tile's shape, times its weights.</summary>
    public NdArray Weighted(NdArray values, int plane)
    {
        var part = Region.Of(values.Shape).Cut(values, plane: plane);
        for (int row = 0; row < Down.Length; row++)
        {
            var line = part.Row(0, row);
            TensorPrimitives.Multiply(line, Across, line);
            TensorPrimitives.Multiply(line, Deep[plane] * Down[row], line);
        }

        return part;
    }
}

/// <summary>Overlapping tiles of one size that cover an image or a volume.</summary>
internal sealed record Tiling(TiledAxis Deep, TiledAxis Down, TiledAxis Across)
{
    /// <summary>The size of a tile.</summary>
    public Voxel Size => new(Deep.Length, Down.Length, Across.Length);

    public int Count => Deep.Count * Down.Count * Across.Count;

    public Tile this[int index]
    {
        get
        {
            var (z, y, x) = new Voxel(Deep.Count, Down.Count, Across.Count).PositionOf(index);
            var place = Cuboid.At(new(Deep.Start(z), Down.Start(y), Across.Start(x)), Size);
            return new(place, Deep.Weights(z), Down.Weights(y), Across.Weights(x));
        }
    }
}
