namespace ProxRepro.Imaging;

/// <summary>A page that a reader has found, and decodes on demand.</summary>
/// <param name="Size">Its share of <see cref="ImageFile.MaxPixels"/>.</param>
/// <param name="Decode">Reads it from the open file.</param>
internal sealed record LazyPage(double Size, Func<StoredImage> Decode)
{
    public ImageMetadata Metadata { get; init; } = new();

    public static LazyPage Of(StoredImage page) => new(0, () => page);
}
