namespace ProxRepro.Imaging;

/// <summary>What a file says besides its samples, and gets back when it is written in the same format.</summary>
internal sealed record FileDetails
{
    /// <summary>A NumPy array was (rows, columns, channels).</summary>
    public bool ChannelsLast { get; init; }

    public bool MinIsWhite { get; init; }

    public bool PremultipliedAlpha { get; init; }

    public byte[]? ColorProfile { get; init; }

    public byte[]? Exif { get; init; }

    /// <summary>Pixels per unit along each axis, and TIFF's code for the unit.</summary>
    public (double X, double Y, int Unit)? Resolution { get; init; }
}
