using System.IO.Compression;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>
/// Decodes PNG. ImageSharp is not used, since it hangs on narrow interlaced files, fails on one-byte data chunks,
/// swaps the bytes of a 16-bit transparent colour, and fills a truncated picture with black.
/// </summary>
internal static class PngReader
{
    private const int Grey = 0, Rgb = 2, Indexed = 3, GreyAlpha = 4, RgbAlpha = 6, LargestProfile = 1 << 26;

    private static readonly (int Top, int Left, int Down, int Across)[] Adam7 =
        [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)];

    public static StoredImage Read(byte[] file)
    {
        var header = Bytes.Part(file, 16, 13);
        FileChecks.RequireSize((double)ReadUInt32BigEndian(header) * ReadUInt32BigEndian(header[4..]));
        var chunks = PngChunk.ReadAll(file);
        int bits = header[8], colors = header[9];
        if (chunks[0].Type != "IHDR" || header[10..] is not [0, 0, 0 or 1] || (colors, bits) is not (
            (Grey or Rgb or GreyAlpha or RgbAlpha, 8 or 16) or (Grey or Indexed, 1 or 2 or 4 or 8)))
        {
            throw FileChecks.Damaged("its PNG header is not valid");
        }

        if (chunks.Find(chunk => chunk.Type == "acTL")?.Number(0) is > 1 and var frames)
        {
            throw new InvalidDataException($"it is an animated PNG of {frames} frames. Save them as TIFF pages.");
        }

        byte[]? Data(string type) => chunks.Find(chunk => chunk.Type == type)?.Data.ToArray();
        var image = Decode(chunks, colors, bits, header[12] == 1 ? Adam7 : [(0, 0, 1, 1)]);
        image = colors == Indexed ? WithPalette(image, Data("PLTE") ?? [], Data("tRNS"))
            : colors is Grey or Rgb && Data("tRNS") is { } key ? WithTransparentColor(image, key)
            : image;
        image = bits < 8 && colors == Grey ? image.StretchedToBytes() : image;
        return ExifTags.Apply(WithDetails(image, chunks), Data("eXIf"));
    }

    private static StoredImage Decode(
        List<PngChunk> chunks, int colors, int bits, (int Top, int Left, int Down, int Across)[] passes)
    {
        int columns = (int)chunks[0].Number(0), rows = (int)chunks[0].Number(4);
        int channels = colors is Rgb or RgbAlpha ? 3 : 1, samples = channels + (colors >= GreyAlpha ? 1 : 0);
        var grids = (
            from pass in passes
            where pass.Top < rows && pass.Left < columns
            let width = ((columns - pass.Left - 1) / pass.Across) + 1
            let height = ((rows - pass.Top - 1) / pass.Down) + 1
            select (pass, width, height, rowBytes: (int)((((long)width * samples * bits) + 7) / 8))).ToList();
        Span<byte> rest = Inflate(chunks, grids.Sum(grid => (grid.rowBytes + 1.0) * grid.height));

        var format = SampleFormat.Packed(bits);
        var image = StoredImage.Blank(rows, columns, channels, samples > channels, format);
        int pixelBytes = Math.Max(1, samples * bits / 8);
        foreach (var ((top, left, down, across), width, height, rowBytes) in grids)
        {
            var above = new byte[rowBytes];
            var values = new double[width * samples];
            for (int row = 0; row < height; row++, rest = rest[(rowBytes + 1)..])
            {
                var bytes = rest.Slice(1, rowBytes);
                for (int i = 0; i < rowBytes; i++)
                {
                    bytes[i] += (byte)PngFilter.Guess(rest[0], bytes, above, i, pixelBytes);
                }

                bytes.CopyTo(above);
                format.Reorder(bytes, fileIsBigEndian: true);
                format.Decode(bytes, bits, values);
                for (int channel = 0; channel < samples; channel++)
                {
                    image.Scatter(channel, top + (row * down), values.AsSpan(channel), samples, left, across);
                }
            }
        }

        return image;
    }

    private static byte[] Inflate(List<PngChunk> chunks, double length)
    {
        var compressed = new MemoryStream();
        chunks.ForEach(chunk => compressed.Write(chunk.Type == "IDAT" ? chunk.Data.Span : []));
        compressed.Position = 0;
        var bytes = length <= (double)compressed.Length * Bytes.DeflateRatio
            ? new byte[FileChecks.BufferLength(length)]
            : throw FileChecks.Truncated();
        return Bytes.Expand(new ZLibStream(compressed, CompressionMode.Decompress), bytes) == length
            ? bytes
            : throw FileChecks.Truncated();
    }

    private static StoredImage WithPalette(StoredImage indices, byte[] palette, byte[]? opacities)
    {
        byte[] Map(int color) => [.. Enumerable.Range(0, palette.Length / 3).Select(i => palette[(3 * i) + color])];
        var image = indices.ThroughPalette([Map(0), Map(1), Map(2)]);
        byte[] padded = [.. opacities ?? [], .. Enumerable.Repeat(byte.MaxValue, 256)];
        return opacities is null ? image : image with { Alpha = indices.ThroughPalette([padded]).Pixels };
    }

    private static StoredImage WithTransparentColor(StoredImage image, byte[] key)
    {
        var alpha = new NdArray(new Shape(image.Rows, image.Columns));
        for (int channel = 0; channel < image.Channels; channel++)
        {
            int transparent = ReadUInt16BigEndian(Bytes.Part(key, 2 * channel, 2)) & (int)image.Format.Maximum;
            var plane = image.Plane(channel);
            for (int i = 0; i < plane.Length; i++)
            {
                alpha[i] = plane[i] == transparent ? alpha[i] : image.Format.Maximum;
            }
        }

        return image with { Alpha = alpha };
    }

    private static StoredImage WithDetails(StoredImage image, List<PngChunk> chunks)
    {
        PngChunk? Find(string type) => chunks.Find(chunk => chunk.Type == type);
        var range = chunks.Find(chunk => chunk.Type == "tEXt" && chunk.Data.Span.StartsWith(PngWriter.RangeKey));
        var carried = chunks.FindAll(chunk => chunk != range
            && chunk.Type is "cHRM" or "sRGB" or "cICP" or "tEXt" or "zTXt" or "iTXt")
            .ConvertAll(chunk => chunk with { Data = chunk.Data.ToArray() });
        var details = new FileDetails
        {
            Gamma = Find("sRGB") is null ? Units.Positive(1e5 / Find("gAMA")?.Number(0)) : ColorProfiles.SrgbGamma,
            ColorProfile = Find("iCCP")?.Data.ToArray().SkipWhile(letter => letter != 0).Skip(2).ToArray() is { } packed
                ? Bytes.Expand(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress), LargestProfile)
                    ?.ToArray()
                : null,
            Resolution = Find("pHYs") is { Data.Span: [.., var unit] } size
                ? Resolution.Of(size.Number(0), size.Number(4), unit == 1 ? Units.Metre : null)
                : null,
            Carried = carried.Count > 0 ? carried : null,
        };
        string maximum = Encoding.Latin1.GetString(range is null ? [] : range.Data.Span[PngWriter.RangeKey.Length..]);
        return (image with { Details = details }).WithMaximum(Units.Positive(maximum));
    }
}
