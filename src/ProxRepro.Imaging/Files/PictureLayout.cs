using System.IO.Compression;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>
/// What the headers of a PNG, JPEG or BMP file promise, checked against the file's length: the decoder would fill a
/// truncated picture with black or grey and say nothing.
/// </summary>
internal readonly record struct PictureLayout(int Bits, bool IsGrey, bool IsPalette, bool HasAlpha)
{
    public static PictureLayout OfPng(ReadOnlySpan<byte> file)
    {
        var header = Part(file, 16, 13);
        double columns = ReadUInt32BigEndian(header), rows = ReadUInt32BigEndian(header[4..]);
        int bits = header[8], colorType = header[9];
        int samples = colorType switch { 2 => 3, 4 => 2, 6 => 4, _ => 1 };
        FileChecks.RequireSize(rows * columns);

        bool hasAlpha = colorType is 4 or 6;
        using var compressed = new MemoryStream();
        for (long start = 8; !Part(file, start + 4, 8).StartsWith("IEND"u8);)
        {
            var type = Part(file, start + 4, 4);
            var data = Part(file, start + 8, ReadUInt32BigEndian(Part(file, start, 4)));
            if (type.SequenceEqual("acTL"u8) && ReadUInt32BigEndian(Part(data, 0, 4)) is > 1 and var frames)
            {
                throw new InvalidDataException($"it is an animated PNG of {frames} frames. Save them as TIFF pages.");
            }

            compressed.Write(type.SequenceEqual("IDAT"u8) ? data : []);
            hasAlpha |= type.SequenceEqual("tRNS"u8);
            start += data.Length + 12;
        }

        return InflatedLength(compressed) >= rows * (1 + Math.Ceiling(columns * samples * bits / 8))
            ? new(Math.Max(bits, 8), colorType is 0 or 4, colorType == 3, hasAlpha)
            : throw FileChecks.Truncated();
    }

    public static PictureLayout OfJpeg(ReadOnlySpan<byte> file)
    {
        const byte StartOfScan = 0xDA, EndOfImage = 0xD9;
        int components = 0, start = 2;
        for (var segment = Part(file, start, 10); segment[1] != StartOfScan; segment = Part(file, start, 10))
        {
            if (segment[0] != 0xFF || segment[1] is 0xFF or 0)
            {
                start++;
                continue;
            }

            if (segment[1] is 0xC0 or 0xC1 or 0xC2)
            {
                FileChecks.RequireSize((double)ReadUInt16BigEndian(segment[5..]) * ReadUInt16BigEndian(segment[7..]));
                components = segment[9];
            }

            start += 2 + ReadUInt16BigEndian(segment[2..]);
        }

        return file[start..].IndexOf([(byte)0xFF, EndOfImage]) >= 0
            ? new(8, components == 1, IsPalette: false, HasAlpha: false)
            : throw FileChecks.Truncated();
    }

    public static PictureLayout OfBmp(ReadOnlySpan<byte> file)
    {
        var header = Part(file, 0, 26);
        bool isCoreHeader = ReadInt32LittleEndian(header[14..]) == 12;
        header = isCoreHeader ? header : Part(file, 0, 38);
        double columns = isCoreHeader ? ReadUInt16LittleEndian(header[18..]) : ReadInt32LittleEndian(header[18..]);
        double rows = isCoreHeader ? ReadUInt16LittleEndian(header[20..]) : ReadInt32LittleEndian(header[22..]);
        int bits = ReadUInt16LittleEndian(header[(isCoreHeader ? 24 : 28)..]);
        FileChecks.RequireSize(Math.Abs(rows) * columns);

        bool isRunLength = !isCoreHeader && ReadInt32LittleEndian(header[30..]) is 1 or 2;
        double length = isRunLength
            ? ReadUInt32LittleEndian(header[34..])
            : Math.Abs(rows) * 4 * Math.Ceiling(columns * bits / 32);
        Part(file, ReadUInt32LittleEndian(header[10..]), (long)length);
        return new(8, IsGrey: false, IsPalette: bits <= 8, HasAlpha: bits == 32);
    }

    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> file, long start, long length) =>
        start + length <= file.Length ? file.Slice((int)start, (int)length) : throw FileChecks.Truncated();

    private static long InflatedLength(MemoryStream compressed)
    {
        compressed.Position = 0;
        using var inflater = new ZLibStream(compressed, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[1 << 16];
        long length = 0;
        try
        {
            for (int count; (count = inflater.Read(buffer)) > 0;)
            {
                length += count;
            }
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("its compressed pixels are damaged. Copy or save it again.", error);
        }

        return length;
    }
}
