using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The same rectangle in a run of planes. It may reach outside a volume.</summary>
internal readonly record struct Cuboid(int First, int Planes, Region Face)
{
    public Shape Shape => new(Planes, Face.Rows, Face.Columns);

    public static Cuboid At(Voxel corner, Voxel size) =>
        new(corner.Slice, size.Slice, new(corner.Row, corner.Column, size.Row, size.Column));

    /// <summary>The voxels within a reach of a centre.</summary>
    public static Cuboid Around(Voxel centre, Voxel reach) =>
        At(centre - reach, new((2 * reach.Slice) + 1, (2 * reach.Row) + 1, (2 * reach.Column) + 1));

    /// <summary>A copy of this part of a volume; outside it, zero or the nearest voxel.</summary>
    public NdArray Cut(NdArray volume, bool extend = false)
    {
        var part = new NdArray(Shape);
        for (int plane = 0; plane < Planes; plane++)
        {
            int nearest = Math.Clamp(First + plane, 0, volume.Shape.Planes - 1);
            if (extend || nearest == First + plane)
            {
                Face.Cut(volume, extend, nearest).AsSpan().CopyTo(part.Plane(plane));
            }
        }

        return part;
    }
}
