using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The size and calibration of a volume.</summary>
/// <param name="Size">Its planes, rows and columns.</param>
/// <param name="VoxelSize">The depth, height and width of a voxel in nanometres, as far as they are known.</param>
/// <param name="Proportions">The same in any one unit, which is enough for the prior.</param>
internal sealed record VolumeGeometry(Voxel Size, double?[] VoxelSize, double?[] Proportions);

/// <summary>What is settled for a channel of a stack before any of its voxels is read: its PSF and its tiles.</summary>
internal sealed class VolumePlan
{
    /// <exception cref="ArgumentException">
    /// The volume, its optics or its PSF cannot be used, or would not fit.
    /// </exception>
    public VolumePlan(
        VolumeGeometry geometry,
        VolumePsf? measured,
        VolumeOptions volume,
        RestorationOptions options,
        RestorationChoices? like)
    {
        if (geometry.Size.Slice == 1)
        {
            throw new ArgumentException(
                "A PSF of several planes needs a z-stack, but this has one plane for each channel and time point. "
                + "Correct its axes, or give a PSF of one plane.");
        }

        if (geometry.VoxelSize.Any(size => size is < VolumeOptions.SmallestVoxel) && volume.Microscope is not null)
        {
            throw new ArgumentException(
                "It states voxels too small for a light microscope. Give `VoxelSize` in nanometres.");
        }

        (Geometry, Memory, HasIdealPsf) = (geometry, volume.Memory, volume.Microscope is not null);
        var psf = volume.Microscope?.Psf(geometry.Size, geometry.VoxelSize, Findings)
            ?? measured!.Prepare(geometry.VoxelSize, options, Findings);
        Psf = VolumePsf.Trim(psf, geometry.Size, Findings);
        static bool IsBlend(double? curvature) => curvature is > 0 and < 1;
        bool isBlend =
            like?.Channels.Any(model => IsBlend(model?.Regularization.Curvature)) ?? IsBlend(options.Curvature);
        Tiling = VolumeTiling.Within(Memory, geometry.Size, PsfMoments.Middle(Psf), isBlend);
    }

    public VolumeGeometry Geometry { get; }

    public long Memory { get; }

    /// <summary>Whether the PSF was computed for a lens without aberrations.</summary>
    public bool HasIdealPsf { get; }

    /// <summary>With odd sizes and a sum of 1.</summary>
    public NdArray Psf { get; }

    public Tiling Tiling { get; }

    public List<Finding> Findings { get; } = [];
}
