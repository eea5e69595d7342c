namespace ProxRepro.Imaging;

/// <summary>What the restoration of a stack takes beyond <see cref="RestorationOptions"/>.</summary>
internal sealed record VolumeOptions
{
    /// <summary>In nanometres. Less is a size that was meant in micrometres.</summary>
    public const double SmallestVoxel = 5;

    private const long DefaultMemory = 1500L << 20;

    /// <summary>One for all channels or one for each; none with a <see cref="Microscope"/>.</summary>
    public VolumePsf[] Psfs { get; init; } = [];

    public Microscope? Microscope { get; init; }

    /// <summary>The depth, height and width in nanometres, in place of the file's.</summary>
    public double[]? VoxelSize { get; init; }

    /// <summary>The bytes that the arrays of a tile may take; null for a default that the machine has.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Where to write the PSFs as they are used, and whether that may replace a file.</summary>
    public (string Path, bool Overwrite)? PsfDestination { get; init; }

    public long Memory => Math.Min(MemoryLimit ?? DefaultMemory, GC.GetGCMemoryInfo().
        TotalAvailableMemoryBytes / 4 * 3);

    /// <summary>The metadata with a voxel size that is given in nanometres.</summary>
    public static ImageMetadata Calibrated(ImageMetadata metadata, double?[] size) => metadata with
    {
        VoxelDepth = size[0] / 1000,
        VoxelHeight = size[1] / 1000,
        VoxelWidth = size[2] / 1000,
        Unit = size.All(each => each is null) ? null : "um",
    };

    public double?[] VoxelSizeOf(StackVolume volume) => VoxelSize is null ? volume.VoxelSize : [.. VoxelSize];
}
