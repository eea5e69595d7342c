namespace ProxRepro.Imaging;

/// <summary>
/// Reads and writes PNG, JPEG, BMP, TIFF, PGM, PPM, .npy and text matrices. Values are never rescaled. Reading goes
/// by a file's content and writing by its extension; a write replaces the file whole or leaves it as it was.
/// </summary>
public static class ImageFile
{
    /// <summary>The most pixels that a file may have, over all its pages.</summary>
    public static int MaxPixels => 200_000_000;

    /// <summary>Reads one page: (rows, columns), (channels, rows, columns), or a .npy array as it is.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, unsupported, too large or multi-page.</exception>
    public static NdArray Read(string path) => OnlyPage(path, ReadAsStored(path)).Pixels;

    /// <summary>Reads every page, with its alpha and sample format. Channels come first, also from .npy.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, unsupported or too large.</exception>
    public static IReadOnlyList<StoredImage> ReadPages(string path) =>
        [.. ReadAsStored(path).Select(page => page.WithChannelsFirst())];

    /// <summary>Writes doubles to .npy and text, floats to TIFF, and otherwise 8 bits, rounded and clamped.</summary>
    public static void Write(string path, NdArray array) => WritePages(path, [ToPage(path, array, null)]);

    /// <summary>Writes pages with their alpha and sample format; integers are rounded and clamped.</summary>
    /// <exception cref="ArgumentException">The format would lose pages, channels, alpha or depth.</exception>
    public static void WritePages(string path, IReadOnlyList<StoredImage> pages, bool overwrite = true)
    {
        var format = OutputFormat.Of(path);
        format.RequireFit(path, pages);
        foreach (var page in pages)
        {
            if (page.Alpha is { Shape: var alpha } && alpha != new Shape(page.Rows, page.Columns))
            {
                throw new ArgumentException($"Cannot write '{path}': the alpha is {alpha}. Give it the image's size.");
            }

            if (page.Format.IsInteger && page.Pixels.AsSpan().IndexOf(double.NaN) is >= 0 and var index)
            {
                throw new ArgumentException(
                    $"Cannot write '{path}': the {Position(page.Pixels.Shape, index)} is NaN, which {page.Format} "
                    + "samples cannot hold. Use .npy or floating-point .tif.");
            }
        }

        AtomicFile.Write(path, stream => format.Write(stream, pages), overwrite);
    }

    internal static byte[] EncodePng(NdArray array)
    {
        using var stream = new MemoryStream();
        PictureCodec.WritePng(stream, new StoredImage(array, SampleFormat.Unsigned8));
        return stream.ToArray();
    }

    /// <summary>The page that stores an array in a file; only .npy keeps a (rows, columns, channels) layout.</summary>
    internal static StoredImage ToPage(string path, NdArray array, SampleFormat? format) =>
        new StoredImage(array, format ?? OutputFormat.Of(path).Default).WithChannelsFirst();

    internal static StoredImage OnlyPage(string path, IReadOnlyList<StoredImage> pages) => pages is [var page]
        ? page
        : throw new InvalidDataException($"'{path}' has {pages.Count} pages. Save the one that you mean on its own.");

    /// <summary>A position as an editor or a spreadsheet shows it.</summary>
    internal static string Position(Shape shape, int index) =>
        $"pixel at row {(index / shape.Columns % shape.Rows) + 1}, column {(index % shape.Columns) + 1}"
        + (shape.Planes > 1 ? $", channel {(index / shape.PlaneLength) + 1}" : "") + " (counting from 1)";

    /// <summary>Writes pages of one size and format that come in any order, each with its place in the file.</summary>
    internal static void WriteStack(string path, IEnumerable<(int Index, StoredImage Page)> pages, bool overwrite) =>
        WritePages(path, [.. pages.OrderBy(each => each.Index).Select(each => each.Page)], overwrite);

    /// <summary>The extension, with the one before it for .ome.tif and .fits.gz.</summary>
    internal static string Extension(string path)
    {
        string last = Path.GetExtension(path), inner = Path.GetExtension(path[..^last.Length]);
        return last.ToUpperInvariant() is ".GZ" || inner.ToUpperInvariant() is ".OME" ? inner + last : last;
    }

    internal static List<StoredImage> ReadAsStored(string path)
    {
        using var file = Open(path);
        return file.ReadAll();
    }

    internal static PageReader Open(string path)
    {
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "it is a folder. Name the files in it" : "there is no such file";
            throw new FileNotFoundException($"Cannot read '{path}': {cause}.", path);
        }

        return new(path, File.OpenRead(path), stream => [.. Decode(stream, Extension(path)).Select(LazyPage.Of)]);
    }

    internal static List<StoredImage> Decode(Stream stream, string extension)
    {
        Span<byte> start = stackalloc byte[8];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        bool isText = extension.ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT" or ".DAT" or ".ASC";
        return start switch
        {
            [] => throw new InvalidDataException("it is empty. Copy or save it again."),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => [PictureCodec.Read(stream, PictureLayout.OfPng)],
            [0xFF, 0xD8, ..] => [PictureCodec.Read(stream, PictureLayout.OfJpeg)],
            [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..] => TiffReader.Read(stream),
            _ when start.StartsWith(NpyCodec.Magic) => [NpyCodec.Read(stream)],
            _ when isText => [TextMatrixCodec.Read(stream)],
            [(byte)'B', (byte)'M', ..] => [PictureCodec.Read(stream, PictureLayout.OfBmp)],
            [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..] => NetpbmCodec.Read(stream),
            _ => throw new InvalidDataException(
                "it is not a PNG, JPEG, BMP, TIFF, PGM, PPM or .npy file, nor named .csv, .tsv, .txt, .dat or .asc. "
                + "Convert it to one of these."),
        };
    }
}
