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
}
