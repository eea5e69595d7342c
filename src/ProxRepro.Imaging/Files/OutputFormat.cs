namespace ProxRepro.Imaging;

/// <summary>A format that can be written, and what it can hold.</summary>
/// <param name="Default">How a bare array is stored.</param>
/// <param name="DeepestBits">The deepest unsigned sample, or null if any sample fits.</param>
/// <param name="SamplesPerPixel">The channel counts that fit, alpha included, or null for any.</param>
/// <param name="Write">The encoder.</param>
internal sealed record OutputFormat(
    SampleFormat Default, int? DeepestBits, int[]? SamplesPerPixel, Action<Stream, IReadOnlyList<StoredImage>> Write)
{
    public bool HoldsPages { get; private init; }

    /// <summary>It is for arrays rather than images: .npy or text.</summary>
    public bool IsMatrix { get; private init; }

    /// <summary>The encoder for pages that come one by one with their places, if the format has one.</summary>
    public Func<Stream, TiffWriter>? Stream { get; private init; }

    private bool HoldsAlpha { get; init; } = true;

    public static OutputFormat Of(string path) => ImageFile.Extension(path).ToUpperInvariant() switch
    {
        ".PNG" => Picture(16, [1, 2, 3, 4], PngWriter.Write),
        ".JPG" or ".JPEG" => Picture(8, [1, 3], JpegCodec.Write),
        ".BMP" => Picture(8, [1, 3, 4], BmpCodec.Write),
        ".PGM" => Netpbm([1]),
        ".PPM" => Netpbm([3]),
        ".PNM" => Netpbm([1, 3]),
        ".TIF" or ".TIFF" => Tiff(asOme: false),
        ".OME.TIF" or ".OME.TIFF" => Tiff(asOme: true),
        ".FITS" or ".FIT" or ".FTS" => Fits(FitsWriter.Write),
        ".FITS.GZ" or ".FIT.GZ" or ".FTS.GZ" =>
            Fits((stream, pages) => Gzip.Compress(stream, plain => FitsWriter.Write(plain, pages))),
        ".NPY" => Matrix(null, NpyCodec.Write),
        ".CSV" => Text(','),
        ".TSV" or ".TXT" or ".DAT" or ".ASC" => Text('\t'),
        _ => throw new ArgumentException(
            $"Cannot write '{path}': its extension names no format. "
            + "Use .png, .tif, .fits, .fits.gz, .jpg, .bmp, .pgm, .ppm, .npy, .csv, .tsv or .txt."),
    };

    /// <summary>Refuses to drop pages, channels, alpha or depth, or to replace a read-only file.</summary>
    public void RequireFit(string path, IReadOnlyList<StoredImage> pages)
    {
        string? excess = pages.Count == 0 || (pages.Count > 1 && !HoldsPages)
            ? $"{pages.Count} pages. Use .tif"
            : pages.Select(Excess).FirstOrDefault(text => text is not null);
        if (excess is not null)
        {
            throw new ArgumentException($"Cannot write '{path}': its format cannot hold {excess}.");
        }

        AtomicFile.RequireWritable(path);
    }

    public bool Holds(StoredImage page) => Excess(page) is null;

    private static OutputFormat Picture(int bits, int[] samples, Action<Stream, StoredImage> write) =>
        new(SampleFormat.Unsigned8, bits, samples, (stream, pages) => write(stream, pages[0]));

    private static OutputFormat Netpbm(int[] samples) =>
        new(SampleFormat.Unsigned8, 16, samples, NetpbmCodec.Write) { HoldsPages = true };

    private static OutputFormat Tiff(bool asOme) =>
        new(SampleFormat.SinglePrecision, null, null, (stream, pages) => TiffWriter.Write(stream, pages.Index(), asOme))
        {
            HoldsPages = true,
            Stream = stream => new TiffWriter(stream, asOme),
        };

    private static OutputFormat Fits(Action<Stream, IReadOnlyList<StoredImage>> write) =>
        new(SampleFormat.DoublePrecision, null, null, write) { HoldsPages = true, HoldsAlpha = false };

    private static OutputFormat Matrix(int[]? samples, Action<Stream, StoredImage> write) =>
        new(SampleFormat.DoublePrecision, null, samples, (stream, pages) => write(stream, pages[0]))
        {
            IsMatrix = true,
        };

    private static OutputFormat Text(char separator) =>
        Matrix([1], (stream, page) => TextMatrixCodec.Write(stream, page, separator));

    private string? Excess(StoredImage page)
    {
        if ((page.Alpha is not null && !HoldsAlpha) || (SamplesPerPixel is not null
            && (page.Channels is not (1 or 3) || !SamplesPerPixel.Contains(page.SamplesPerPixel))))
        {
            return $"{page.Channels} channel(s){(page.Alpha is null ? "" : " and alpha")}. Use .tif or .npy";
        }

        return DeepestBits is { } bits && (page.Format.Kind != SampleKind.UnsignedInteger || page.Format.Bits > bits)
            ? $"{page.Format} samples. Use .tif or .npy, or ask for a bit depth of {(bits == 8 ? "8" : "8 or 16")}"
            : null;
    }
}
