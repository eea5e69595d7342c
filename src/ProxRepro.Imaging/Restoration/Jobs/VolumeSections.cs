using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Pictures of a volume that need not be in memory.</summary>
internal static class VolumeSections
{
    /// <summary>The xz section: from top to bottom through the middle row.</summary>
    public static NdArray Axial(Func<int, NdArray> plane, Voxel size) => NdArray.FromRows(
        [.. Enumerable.Range(0, size.Slice).Select(depth => plane(depth).Row(0, size.Row / 2).ToArray())]);

    /// <summary>The middle plane, and below it the xz section.</summary>
    public static NdArray Both(Func<int, NdArray> plane, Voxel size) => new(
        new Shape(size.Row + size.Slice, size.Column),
        [.. plane(size.Slice / 2).AsSpan(), .. Axial(plane, size).AsSpan()]);

    /// <summary>The middle plane and the xz section of a PSF.</summary>
    public static NdArray[] OfPsf(NdArray psf)
    {
        NdArray Plane(int depth) => Region.Of(psf.Shape).Cut(psf, plane: depth);
        return [Plane(psf.Shape.Planes / 2), Axial(Plane, Voxel.Of(psf.Shape))];
    }
}
