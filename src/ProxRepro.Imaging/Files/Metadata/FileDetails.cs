namespace ProxRepro.Imaging;

/// <summary>What a file says of one page besides its samples. Each format writes what it can hold.</summary>
internal sealed record FileDetails
{
    /// <summary>The page's place among those that share its <see cref="ImageMetadata"/>.</summary>
    public int? Index { get; init; }

    /// <summary>A NumPy array was (rows, columns, channels).</summary>
    public bool ChannelsLast { get; init; }

    /// <summary>The number of axes of the complex array whose real and imaginary parts the planes are.</summary>
    public int? ComplexRank { get; init; }

    /// <summary>Whether the first three channels are red, green and blue; null if the file does not say.</summary>
    public bool? IsRgb { get; init; }

    /// <summary>It came from .npy or text, whose type of number was not chosen for an image.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>A TIFF page stored one channel after another.</summary>
    public bool IsPlanar { get; init; }

    public bool MinIsWhite { get; init; }

    /// <summary>The file stores colour times opacity. The pixels in memory never do.</summary>
    public bool PremultipliedAlpha { get; init; }

    /// <summary>How many channels the file stores after the alpha.</summary>
    public int BandsAfterAlpha { get; init; }

    public byte[]? ColorProfile { get; init; }

    /// <summary>Light is the stored value to this power.</summary>
    public double? Gamma { get; init; }

    public byte[]? Exif { get; init; }

    public Resolution? Resolution { get; init; }

    /// <summary>What was done to the pixels, for a FITS header.</summary>
    public IReadOnlyList<string> History { get; init; } = [];

    /// <summary>Chunks, tags or tables that mean nothing here, and that the same format gets back.</summary>
    public object? Carried { get; init; }
}
