namespace ProxRepro.Imaging;

/// <summary>One degraded view of a scene.</summary>
/// <param name="Image">
/// (rows, columns), (channels, rows, columns), or for a volume (planes, rows, columns). NaN marks a missing value.
/// </param>
public sealed record Observation(NdArray Image)
{
    /// <summary>
    /// A file whose gamma is below this stores linear light: 1 is linear, and 1.8 is the next in use.
    /// </summary>
    private const double MostLinearGamma = 1.2;

    /// <summary>
    /// The image of a point, centred at (⌊rows/2⌋, ⌊columns/2⌋) counting from 0, with any positive sum.
    /// Null if there is no blur.
    /// </summary>
    public NdArray? Psf { get; init; }

    /// <summary>The pixels of the PSF along the side of one of the image, if it was computed on a finer grid.</summary>
    public double? PsfOversampling { get; init; }

    /// <summary>(rows, columns), nonzero at the pixels whose values are unknown.</summary>
    public NdArray? Missing { get; init; }

    /// <summary>
    /// How the values were stored, which tells where they saturate and whether they may be sRGB. If it is null, whole
    /// numbers from 0 to 255 are taken for 8-bit values.
    /// </summary>
    public SampleFormat? Format { get; init; }

    /// <summary>Whether the file says that its channels are not red, green and blue.</summary>
    internal bool HasBands { get; init; }

    /// <summary>Whether the file says that its values are proportional to light.</summary>
    internal bool IsLinear { get; init; }

    /// <summary>Whether the file says that the image is a Bayer mosaic, or the planes are those of one.</summary>
    internal bool IsMosaic { get; init; }

    /// <summary>In place of <see cref="Missing"/>, a mask with a plane for each of the image's.</summary>
    internal NdArray? MissingByPlane { get; init; }

    /// <summary>A page with all that its file says: format, kind of channels, gamma and transparent pixels.</summary>
    public static Observation From(StoredImage page)
    {
        ArgumentNullException.ThrowIfNull(page);
        return new(page.Pixels)
        {
            Missing = MissingPixels.Transparent(page.Alpha),
            Format = page.Format,
            HasBands = !page.IsPhotograph,
            IsLinear = page.DeclaredGamma < MostLinearGamma,
            IsMosaic = page.IsDeclaredMosaic,
        };
    }

    /// <summary>The same with a <see cref="Format"/>, which is told from the values if none is given.</summary>
    internal Observation WithFormat() => Format is not null
        ? this
        : this with { Format = HoldsBytes() ? SampleFormat.Unsigned8 : SampleFormat.DoublePrecision };

    private bool HoldsBytes()
    {
        foreach (double value in Image.AsSpan())
        {
            if (value is < 0 or > byte.MaxValue || !double.IsInteger(value))
            {
                return false;
            }
        }

        return true;
    }
}
