using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>What is settled for a channel of a stack before any of its voxels is read.</summary>
internal sealed class VolumePlan
{
    /// <summary>At the best weight for an ideal lens, the aberrations of a real one show as layers.</summary>
    private const double IdealCaution = 2;

    /// <exception cref="ArgumentException">
    /// The volume, its optics or its PSF cannot be used, or would not fit.
    /// </exception>
    public VolumePlan(StackVolume volume, RestorationOptions options, VolumeOptions volumeOptions)
    {
        if (volume.Size.Slice == 1)
        {
            throw new ArgumentException(
                "A PSF of several planes needs a z-stack, but this has one plane"
                + (volume.Metadata.PageCount > 1
                    ? " for each channel and time point. Correct its axes, or give a PSF of one plane."
                    : ". Give a PSF of one plane."));
        }

        (Volume, VoxelSize, Memory) = (volume, volumeOptions.VoxelSizeOf(volume), volumeOptions.Memory);
        if (VoxelSize.Any(size => size is < VolumeOptions.SmallestVoxel) && volumeOptions.Microscope is not null)
        {
            throw new ArgumentException(
                "It states voxels too small for a light microscope. Give -VoxelSize in nanometres.");
        }

        var psf = volumeOptions.Microscope?.Psf(volume, VoxelSize, Findings)
            ?? volume.OwnOf(volumeOptions.Psfs, "PSFs").Prepare(VoxelSize, options, Findings);
        Psf = VolumePsf.Trim(psf, volume.Size, Findings);
        Tiling = new(volume.Size, VolumePsf.Middle(Psf), Memory, VolumeProblem.VoxelBytes(options));
        Caution = volumeOptions.Microscope is not null && options.Takes(AutomaticSteps.BlurError) ? IdealCaution : 1;
    }

    /// <summary>The channel at its first time point.</summary>
    public StackVolume Volume { get; }

    /// <summary>In nanometres, as far as it is known.</summary>
    public double?[] VoxelSize { get; }

    /// <summary>The same in any one unit, which is enough for the prior.</summary>
    public double?[] Proportions => VoxelSize.Contains(null)
        ? [Volume.Metadata.VoxelDepth, Volume.Metadata.VoxelHeight, Volume.Metadata.VoxelWidth]
        : VoxelSize;

    /// <summary>The factor on the weight that the search finds, which trusts the PSF.</summary>
    public double Caution { get; }

    public long Memory { get; }

    public NdArray Psf { get; }

    public VolumeTiling Tiling { get; }

    public List<Finding> Findings { get; } = [];

    /// <summary>Writes the PSFs of some channels as one calibrated stack.</summary>
    public static void SavePsfs(VolumePlan[] plans, string path, bool overwrite)
    {
        Voxel[] reaches = [.. plans.Select(plan => VolumePsf.Middle(plan.Psf))];
        Voxel reach = new(
            reaches.Max(each => each.Slice), reaches.Max(each => each.Row), reaches.Max(each => each.Column));
        var metadata = VolumeOptions.Calibrated(
            new() { Slices = (2 * reach.Slice) + 1, ChannelCount = plans.Length }, plans[0].VoxelSize);
        StackFile.Write(
            path,
            from channel in Enumerable.Range(0, plans.Length)
            let psf = Cuboid.Around(reaches[channel], reach).Cut(plans[channel].Psf)
            from depth in Enumerable.Range(0, metadata.Slices)
            let plane = Region.Of(psf.Shape).Cut(psf, plane: depth)
            let page = new StoredImage(plane, SampleFormat.SinglePrecision) { Metadata = metadata }
            select (metadata.PageOf(0, depth, channel), page),
            metadata.Slices,
            overwrite);
    }
}
