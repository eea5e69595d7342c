namespace ProxRepro.Imaging;

/// <summary>A PSF or a mask for a batch: a file, or an array.</summary>
public sealed class ImageSource
{
    /// <summary>A file, which is read once. A batch never replaces it, and does not take it for an input.</summary>
    public ImageSource(string path) => Path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>An array.</summary>
    public ImageSource(NdArray values) => Values = values ?? throw new ArgumentNullException(nameof(values));

    internal ImageSource(NamedBlur blur) => Blur = blur;

    internal string? Path { get; }

    internal NdArray? Values { get; }

    internal NamedBlur? Blur { get; }

    /// <summary>What the file that an array was imported from says of it.</summary>
    internal ImageMetadata Metadata { get; init; } = new();

    /// <summary>What messages call it.</summary>
    internal string Name(string role) => Path is null ? $"The {role}" : $"The {role} '{Path}'";

    /// <summary>The array, or the only page of the file.</summary>
    internal NdArray Read() => Values ?? ImageFile.OnlyPage(Path!, ImageFile.ReadPages(Path!)).Pixels;

    /// <summary>
    /// The same for the PSF of an image, with the oversampling that its FITS header states. Of the several extensions
    /// that WebbPSF writes, the one at the detector's pixels is taken.
    /// </summary>
    internal (NdArray Values, double? Oversampling) ReadPsf()
    {
        if (Path is null)
        {
            return (Values!, new FitsHeader(Metadata.Header).Number("OVERSAMP"));
        }

        using var file = ImageFile.Open(Path);
        if (DetectorPage(file) is { } index)
        {
            return (file.Read(index).Pixels, 1);
        }

        var page = ImageFile.OnlyPage(Path, file.ReadAll()).WithChannelsFirst();
        return (page.Pixels, new FitsHeader(page.Metadata.Header).Number("OVERSAMP"));
    }

    private static int? DetectorPage(PageReader file) => Enumerable.Range(0, file.Count)
        .Where(index => new FitsHeader(file.MetadataOf(index).Header).Text("EXTNAME") == "DET_SAMP")
        .ToArray() is [var only] ? only : null;
}
