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

    /// <summary>The depth, height and width of a voxel in nanometres, as far as the file states them.</summary>
    public double?[] VoxelSize => [Metadata.Nanometres.Depth, Metadata.Nanometres.Height, Metadata.Nanometres.Width];

    /// <summary>This channel's, of things that are given once for all channels or once for each.</summary>
    public T OwnOf<T>(IReadOnlyList<T> given, string name) => given.Count == 1 ? given[0]
        : given.Count == Channels ? given[Channel]
        : throw new ArgumentException(
            $"It has {Channels} channel(s), but {given.Count} {name} are given. Give one, or one for each channel.");
}
