namespace ProxRepro.Imaging;

/// <summary>What a file says of one stain or band.</summary>
public sealed record ImageChannel
{
    internal const int Levels = 256;

    /// <summary>The name, such as DAPI.</summary>
    public string? Name { get; init; }

    /// <summary>The emission wavelength, in nanometres.</summary>
    public double? Wavelength { get; init; }

    /// <summary>The colours in which a viewer shows it: 256 reds, then 256 greens, then 256 blues.</summary>
    public IReadOnlyList<byte>? LookupTable { get; init; }

    /// <summary>In nanometres.</summary>
    internal double? ExcitationWavelength { get; init; }

    /// <summary>OME's word for the kind of microscope, such as WideField or LaserScanningConfocalMicroscopy.</summary>
    internal string? AcquisitionMode { get; init; }

    /// <summary>The description that this was read from.</summary>
    internal object? Source { get; init; }

    /// <summary>The name, or else the wavelength.</summary>
    public override string ToString() => Name ?? FormattableString.Invariant($"{Wavelength:0.# nm}");

    /// <summary>The table that runs straight from one colour to another, each given as 0xRRGGBB.</summary>
    internal static byte[] Ramp(int first, int last) => [.. Enumerable.Range(0, 3 * Levels).Select(i =>
    {
        int shift = 16 - (8 * (i / Levels));
        return (byte)Math.Round(double.Lerp((byte)(first >> shift), (byte)(last >> shift), i % Levels / 255.0));
    })];
}
