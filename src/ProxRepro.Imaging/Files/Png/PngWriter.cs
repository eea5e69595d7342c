using System.IO.Compression;
using System.Text;
using static ProxRepro.Imaging.PngChunk;

namespace ProxRepro.Imaging;

/// <summary>Encodes PNG, with the range, resolution, gamma and colour profile.</summary>
internal static class PngWriter
{
    private const int ChunkBytes = 1 << 20;

    /// <summary>A text chunk holds the range, since sBIT is only for samples that were stretched to fill their bits.
    /// </summary>
    public static ReadOnlySpan<byte> RangeKey => "MaxSampleValue\0"u8;

    public static void Write(Stream stream, StoredImage image)
    {
        void Add(string type, byte[] data) => new PngChunk(type, data).Write(stream);
        var details = image.Details;
        int colors = (image.Channels == 3 ? 2 : 0) + (image.Alpha is null ? 0 : 4);
        stream.Write(Signature);
        byte[] size = [.. BigEndian(image.Columns), .. BigEndian(image.Rows)];
        Add("IHDR", [.. size, (byte)image.Format.Bits, (byte)colors, 0, 0, 0]);
        if (details.Gamma is { } gamma)
        {
            Add("gAMA", BigEndian((int)Math.Round(1e5 / gamma)));
        }

        if (details.ColorProfile is { } profile)
        {
            Add("iCCP", [.. "ICC profile\0\0"u8, .. Deflate([profile])]);
        }

        if (image.Resolution?.Rounded(Units.Metre, int.MaxValue) is var (x, y, hasUnit))
        {
            Add("pHYs", [.. BigEndian(x), .. BigEndian(y), hasUnit ? (byte)1 : (byte)0]);
        }

        if (image.Format.IsNarrowed)
        {
            Add("tEXt", [.. RangeKey, .. Encoding.ASCII.GetBytes($"{(int)image.Format.Maximum}")]);
        }

        if (details.Exif is { } exif)
        {
            Add("eXIf", exif);
        }

        (details.Carried as List<PngChunk>)?.ForEach(chunk => chunk.Write(stream));
        foreach (byte[] part in Deflate(FilteredRows(image)).Chunk(ChunkBytes))
        {
            Add("IDAT", part);
        }

        Add("IEND", []);
    }

    private static IEnumerable<byte[]> FilteredRows(StoredImage image)
    {
        byte[] above = new byte[image.RowBytes], filtered = [PngFilter.Paeth, .. above];
        int pixelBytes = image.RowBytes / image.Columns;
        foreach (byte[] row in image.EncodeRows())
        {
            image.Format.Reorder(row, fileIsBigEndian: true);
            for (int i = 0; i < row.Length; i++)
            {
                filtered[i + 1] = (byte)(row[i] - PngFilter.Guess(PngFilter.Paeth, row, above, i, pixelBytes));
            }

            row.CopyTo(above, 0);
            yield return filtered;
        }
    }

    private static byte[] Deflate(IEnumerable<byte[]> parts)
    {
        using var compressed = new MemoryStream();
        using (var deflater = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            foreach (byte[] part in parts)
            {
                deflater.Write(part);
            }
        }

        return compressed.ToArray();
    }
}
