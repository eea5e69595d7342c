namespace ProxRepro.Imaging;

/// <summary>The pages of a file that hold one channel at one time point, in order of depth. All count from 0.</summary>
internal sealed record VolumePages(ImageMetadata Metadata, int TimePoint, int Channel, int[] Pages);
