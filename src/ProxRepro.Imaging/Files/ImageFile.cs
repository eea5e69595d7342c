namespace ProxRepro.Imaging;

/// <summary>
/// Reads and writes PNG, JPEG, BMP, TIFF, FITS, PGM, PPM, .npy and text matrices. Values are never rescaled. Reading
/// goes by a file's content and writing by its extension; a write replaces the file whole or leaves it as it was.
/// </summary>
public static class ImageFile
{
    /// <summary>The most pixels that a file may have, over all its pages.</summary>
    public static int MaxPixels => 200_000_000;

    /// <summary>Reads one page: (rows, columns), (channels, rows, columns), or a .npy or FITS array as it is.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, unsupported, too large or multi-page.</exception>
    public static NdArray Read(string path)
    {
        using var file = Open(path);
        return file.Arrays() is [var pages] ? PageStack.Read(file, pages).Pixels : throw NotOnePage(path, file.Count);
    }

    /// <summary>Reads every page, with its alpha, format and metadata. Channels come first, also from .npy.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, unsupported or too large.</exception>
    public static IReadOnlyList<StoredImage> ReadPages(string path)
    {
        using var file = Open(path);
        return file.ReadAll().ConvertAll(page => page.WithChannelsFirst());
    }

    /// <summary>Writes doubles to .npy, FITS and text, floats to TIFF, and otherwise rounds to 8 bits.</summary>
    public static void Write(string path, NdArray array) =>
        WritePages(path, [new StoredImage(array, OutputFormat.Of(path).Default).WithChannelsFirst()]);

    /// <summary>Writes pages with their alpha, format and metadata; integers are rounded and clamped.</summary>
    /// <exception cref="ArgumentException">The format would lose pages, channels, alpha or depth.</exception>
    public static void WritePages(string path, IReadOnlyList<StoredImage> pages, bool overwrite = true)
    {
        var format = OutputFormat.Of(path);
        format.RequireFit(path, pages);
        StoredImage[] sound = [.. pages.Select(page => RequireStorable(path, page))];
        AtomicFile.Write(path, stream => format.Write(stream, sound), overwrite);
    }

    internal static byte[] EncodePng(NdArray array)
    {
        using var stream = new MemoryStream();
        PngWriter.Write(stream, new StoredImage(array, SampleFormat.Unsigned8));
        return stream.ToArray();
    }

    internal static StoredImage OnlyPage(string path, IReadOnlyList<StoredImage> pages) =>
        pages is [var page] ? page : throw NotOnePage(path, pages.Count);

    /// <summary>A position as an editor or a spreadsheet shows it.</summary>
    internal static string Position(Shape shape, int index) =>
        $"pixel at row {(index / shape.Columns % shape.Rows) + 1}, column {(index % shape.Columns) + 1}"
        + (shape.Planes > 1 ? $", channel {(index / shape.PlaneLength) + 1}" : "") + " (counting from 1)";

    /// <summary>The extension, with the one before it for .ome.tif and .fits.gz.</summary>
    internal static string Extension(string path)
    {
        string last = Path.GetExtension(path), inner = Path.GetExtension(path[..^last.Length]);
        return (inner.ToUpperInvariant(), last.ToUpperInvariant()) is (_, ".GZ") or (".OME", ".TIF" or ".TIFF")
            ? inner + last
            : last;
    }

    /// <summary>Opens a file, or in a FITS file the images of one name or number.</summary>
    internal static PageReader Open(string path, string? fitsExtension = null)
    {
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "it is a folder. Name the files in it" : "there is no such file";
            throw new FileNotFoundException($"Cannot read '{path}': {cause}.", path);
        }

        return Open(path, File.OpenRead(path), fitsExtension);
    }

    internal static PageReader Open(string path, Stream content, string? fitsExtension = null)
    {
        string extension = Extension(path).ToUpperInvariant().Replace(".GZ", "", StringComparison.Ordinal);
        return new(path, content, () => List(Gzip.Unwrap(content), extension, fitsExtension));
    }

    private static List<LazyPage> List(Stream stream, string extension, string? fitsExtension)
    {
        ReadOnlySpan<byte> start = stream.ReadAt(0, Math.Min(stream.Length, 8));
        stream.Position = 0;
        byte[] Whole() => stream.ReadAt(0, stream.Length);
        return start switch
        {
            [] => throw new InvalidDataException("it is empty. Copy or save it again."),
            _ when start.StartsWith(FitsReader.Magic) => FitsReader.List(stream, fitsExtension),
            _ when fitsExtension is not null =>
                throw new InvalidDataException("it is not FITS, and so has no extensions. Leave the extension out."),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => [LazyPage.Of(PngReader.Read(Whole()))],
            [0xFF, 0xD8, ..] => [LazyPage.Of(JpegCodec.Read(Whole()))],
            [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..] => TiffReader.List(stream),
            _ when start.StartsWith(NpyCodec.Magic) => [LazyPage.Of(NpyCodec.Read(stream))],
            _ when extension is ".CSV" or ".TSV" or ".TXT" or ".DAT" or ".ASC" =>
                [LazyPage.Of(TextMatrixCodec.Read(stream))],
            [(byte)'B', (byte)'M', ..] => [LazyPage.Of(BmpCodec.Read(Whole()))],
            [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..] =>
                NetpbmCodec.Read(stream).ConvertAll(LazyPage.Of),
            _ => throw new InvalidDataException(
                "it is not a PNG, JPEG, BMP, TIFF, FITS, PGM, PPM or .npy file, nor named .csv, .tsv, .txt, .dat or "
                + ".asc. Convert it to one of these."),
        };
    }

    private static InvalidDataException NotOnePage(string path, int pages) =>
        new($"'{path}' has {pages} pages. Save the one that you mean on its own.");

    internal static StoredImage RequireStorable(string path, StoredImage page)
    {
        page.Metadata.Validate();
        if (page.Alpha is { Shape: var alpha } && alpha != new Shape(page.Rows, page.Columns))
        {
            throw new ArgumentException($"Cannot write '{path}': the alpha is {alpha}. Give it the image's size.");
        }

        return page.Format.IsInteger && page.Pixels.AsSpan().IndexOf(double.NaN) is >= 0 and var index
            ? throw new ArgumentException(
                $"Cannot write '{path}': the {Position(page.Pixels.Shape, index)} is NaN, which {page.Format} "
                + "samples cannot hold. Use .npy, .fits or floating-point .tif.")
            : page;
    }
}
