using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The same rectangle in a run of planes; in an image, of one plane. It may reach outside the array.</summary>
internal readonly record struct Cuboid(int First, int Planes, Region Face)
{
    public Shape Shape => Planes == 1 ? new(Face.Rows, Face.Columns) : new(Planes, Face.Rows, Face.Columns);

    public static Cuboid At(Voxel corner, Voxel size) =>
        new(corner.Slice, size.Slice, new(corner.Row, corner.Column, size.Row, size.Column));

    /// <summary>The voxels within a radius of a centre, along each axis.</summary>
    public static Cuboid Around(Voxel centre, Voxel radius) =>
        At(centre - radius, new((2 * radius.Slice) + 1, (2 * radius.Row) + 1, (2 * radius.Column) + 1));

    /// <summary>A copy of this part of an array; outside it, zero or the nearest voxel.</summary>
    public NdArray Cut(NdArray volume, bool extend = false)
    {
        var part = new NdArray(Shape);
        for (int plane = 0; plane < Planes; plane++)
        {
            int nearest = Math.Clamp(First + plane, 0, volume.Shape.Planes - 1);
            if (extend || nearest == First + plane)
            {
                Face.CopyTo(part.Plane(plane), volume, extend, nearest);
            }
        }

        return part;
    }
}
