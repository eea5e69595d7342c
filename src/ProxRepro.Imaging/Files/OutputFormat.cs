namespace ProxRepro.Imaging;

/// <summary>A format that can be written, and what it can hold.</summary>
/// <param name="Default">How a bare array is stored.</param>
/// <param name="DeepestBits">The deepest unsigned sample, or null if any sample fits.</param>
/// <param name="SamplesPerPixel">The channel counts that fit, alpha included, or null for any.</param>
/// <param name="Write">The encoder.</param>
internal sealed record OutputFormat(
    SampleFormat Default, int? DeepestBits, int[]? SamplesPerPixel, Action<Stream, IReadOnlyList<StoredImage>> Write)
{
    private bool HoldsPages { get; init; }

    public static OutputFormat Of(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PNG" => Picture(16, [1, 2, 3, 4], PictureCodec.WritePng),
        ".JPG" or ".JPEG" => Picture(8, [1, 3], PictureCodec.WriteJpeg),
        ".BMP" => Picture(8, [1, 3, 4], PictureCodec.WriteBmp),
        ".PGM" => Netpbm([1]),
        ".PPM" => Netpbm([3]),
        ".PNM" => Netpbm([1, 3]),
        ".TIF" or ".TIFF" => new(SampleFormat.SinglePrecision, null, null, TiffWriter.Write) { HoldsPages = true },
        ".NPY" => new(SampleFormat.DoublePrecision, null, null, (stream, pages) => NpyCodec.Write(stream, pages[0])),
        ".CSV" => Text(','),
        ".TSV" or ".TXT" or ".DAT" or ".ASC" => Text('\t'),
        _ => throw new ArgumentException(
            $"Cannot write '{path}': its extension names no format. "
            + "Use .png, .tif, .jpg, .bmp, .pgm, .ppm, .npy, .csv, .tsv or .txt."),
    };

    /// <summary>Refuses to drop pages, channels, alpha or depth.</summary>
    public void RequireFit(string path, IReadOnlyList<StoredImage> pages)
    {
        string? excess = pages.Count == 0 || (pages.Count > 1 && !HoldsPages)
            ? $"{pages.Count} pages. Use .tif"
            : pages.Select(Excess).FirstOrDefault(text => text is not null);
        if (excess is not null)
        {
            throw new ArgumentException($"Cannot write '{path}': its format cannot hold {excess}.");
        }
    }

    private static OutputFormat Picture(int bits, int[] samples, Action<Stream, StoredImage> write) =>
        new(SampleFormat.Unsigned8, bits, samples, (stream, pages) => write(stream, pages[0]));

    private static OutputFormat Netpbm(int[] samples) =>
        new(SampleFormat.Unsigned8, 16, samples, NetpbmCodec.Write) { HoldsPages = true };

    private static OutputFormat Text(char separator) => new(
        SampleFormat.DoublePrecision, null, [1], (stream, pages) => TextMatrixCodec.Write(stream, pages[0], separator));

    private string? Excess(StoredImage page)
    {
        if (SamplesPerPixel is not null
            && (page.Channels is not (1 or 3) || !SamplesPerPixel.Contains(page.SamplesPerPixel)))
        {
            return $"{page.Channels} channel(s){(page.Alpha is null ? "" : " and alpha")}. Use .tif or .npy";
        }

        return DeepestBits is { } bits && (page.Format.Kind != SampleKind.UnsignedInteger || page.Format.Bits > bits)
            ? $"{page.Format} samples. Use .tif or .npy, or ask for a bit depth of {(bits == 8 ? "8" : "8 or 16")}"
            : null;
    }
}
