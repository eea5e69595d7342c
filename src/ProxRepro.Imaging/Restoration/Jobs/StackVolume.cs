using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>One channel of a stack at one time point.</summary>
/// <param name="Source">The pages that hold it.</param>
/// <param name="Sample">Which of the colours or bands within those pages it is.</param>
/// <param name="Samples">How many there are.</param>
/// <param name="Size">Its planes, rows and columns.</param>
internal sealed record StackVolume(VolumePages Source, int Sample, int Samples, Voxel Size)
{
    public ImageMetadata Metadata => Source.Metadata;

    public int Channel => (Source.Channel * Samples) + Sample;

    public int Channels => Metadata.ChannelCount * Samples;

    /// <summary>What tells it from the others in its file.</summary>
    public string Name => Channels * Metadata.TimePoints == 1 ? $"the stack from page {Source.Pages[0] + 1}"
        : Metadata.TimePoints == 1 ? $"channel {Channel + 1}"
        : $"time point {Source.TimePoint + 1}" + (Channels > 1 ? $", channel {Channel + 1}" : "");

    /// <summary>
    /// Its size and calibration, with a voxel size in nanometres in place of the file's, if one is given.
    /// </summary>
    public VolumeGeometry Geometry(IReadOnlyList<double>? voxelSize)
    {
        double?[] size = VolumeOptions.SizeOr(voxelSize, Metadata.VoxelNanometres);
        return new(
            Size, size, size.Contains(null) ? [Metadata.VoxelDepth, Metadata.VoxelHeight, Metadata.VoxelWidth] : size);
    }

    /// <summary>The optics of this channel: what is given, and otherwise what the file states.</summary>
    public Microscope Optics(Microscope given)
    {
        double[] Own(IReadOnlyList<double> wavelengths, double? stated, string name) =>
            wavelengths.Count > 0 ? [OwnOf(wavelengths, name)] : stated is { } wavelength ? [wavelength] : [];
        var stain = Metadata.Channel(Channel);
        return given with
        {
            NumericalAperture = given.NumericalAperture ?? Metadata.NumericalAperture,
            RefractiveIndex = given.RefractiveIndex ?? Metadata.RefractiveIndex,
            Wavelengths = Own(given.Wavelengths, stain.Wavelength, "wavelengths"),
            ExcitationWavelengths =
                Own(given.ExcitationWavelengths, stain.ExcitationWavelength, "excitation wavelengths"),
        };
    }

    /// <summary>This channel's, of things that are given once for all channels or once for each.</summary>
    public T OwnOf<T>(IReadOnlyList<T> given, string name) => given.Count == 1 ? given[0]
        : given.Count == Channels ? given[Channel]
        : throw new ArgumentException(
            $"It has {Channels} channel(s), but {given.Count} {name} are given. Give one, or one for each channel.");
}
