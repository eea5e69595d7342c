namespace ProxRepro.Imaging;

/// <summary>What the restoration of a z-stack takes beyond <see cref="RestorationOptions"/>.</summary>
public sealed record VolumeOptions
{
    /// <summary>In nanometres. A smaller size was meant in micrometres, and a larger one is over a metre.</summary>
    internal const double SmallestVoxel = 5, LargestVoxel = 1e9;

    /// <summary>This keeps the whole process under 2 GB.</summary>
    private const long DefaultMemory = 1500L << 20;

    /// <summary>The share of the machine's memory that a solve may take, whatever the limit.</summary>
    private const double MostMemoryShare = 0.75;

    /// <summary>The optics to compute the PSF from, in place of a measured one.</summary>
    public Microscope? Microscope { get; init; }

    /// <summary>The depth, height and width of a voxel in nanometres; in a batch, in place of the file's.</summary>
    public IReadOnlyList<double>? VoxelSize { get; init; }

    /// <summary>The same for a measured PSF, which is resampled if its voxels differ from the volume's.</summary>
    public IReadOnlyList<double>? PsfVoxelSize { get; init; }

    /// <summary>The bytes that the arrays of a solve may take; null for 1500 MB. A larger volume is tiled.</summary>
    public long? MemoryLimit { get; init; }

    internal long Memory => Math.Min(
        MemoryLimit ?? DefaultMemory, (long)(MostMemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes));

    /// <summary>A size that is given, or else the one that is stated elsewhere, if any.</summary>
    internal static double?[] SizeOr(IReadOnlyList<double>? given, double?[]? stated = null) =>
        given is null ? stated ?? [null, null, null] : [.. given];

    /// <summary>Refuses options that are not valid, contradict each other, or make no sense for a volume.</summary>
    internal void Validate(RestorationOptions options, bool hasPsf)
    {
        static bool IsSize(IReadOnlyList<double>? size) =>
            size is null || (size.Count == 3 && size.All(length => length is >= SmallestVoxel and < LargestVoxel));
        string? measured = hasPsf ? "`Psfs`" : PsfVoxelSize is not null ? "`PsfVoxelSize`"
            : options.CenterPsf ? "`CenterPsf`" : null;
        string? flat = options.EstimateBlur ? "`EstimateBlur`"
            : options.Prior is ImagePrior.Wavelet or ImagePrior.Nonlocal or ImagePrior.Points
                ? $"`Prior = {options.Prior}`"
            : options.Encoding == LightEncoding.Srgb ? "`Encoding = Srgb`"
            : options.Channels == ChannelTreatment.Color ? "`Channels = Color`"
            : null;
        string? fault = Microscope is not null && measured is not null
                ? $"{measured} is for a measured PSF, and `Microscope` computes one. Leave one out."
            : Microscope is null && !hasPsf ? "A volume needs a PSF of several planes, or `Microscope`. Give one."
            : !IsSize(VoxelSize) || !IsSize(PsfVoxelSize)
                ? "A voxel size is the depth, height and width in nanometres, such as 300, 130, 130."
            : flat is not null ? ForFlatImages(flat)
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }

        options.Validate();
        FixedSteps.RequireFit(options);
    }

    internal static string ForFlatImages(string option) =>
        $"{option} is for flat images, and makes no sense for a volume. Leave it out.";
}
