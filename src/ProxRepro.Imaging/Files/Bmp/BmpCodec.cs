using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>BMP. ImageSharp decodes the pixels, but neither reads nor writes a colour profile.</summary>
internal static class BmpCodec
{
    private const int FileHeader = 14, CoreHeader = 12, InfoHeader = 40, Version5Header = 124;
    private const int EmbeddedProfile = 0x4D424544, Srgb = 0x73524742, RunLengthRatio = 1024;

    public static StoredImage Read(byte[] file)
    {
        int Number(int offset) => ReadInt32LittleEndian(Bytes.Part(file, offset, 4));
        int header = Number(FileHeader);
        bool isCore = header == CoreHeader;
        double columns = isCore ? (ushort)Number(18) : Number(18);
        double rows = Math.Abs(isCore ? (double)(ushort)Number(20) : Number(22));
        int bits = Number(isCore ? 22 : 26) >>> 16;
        FileChecks.RequireSize(rows * columns);

        bool hasInfo = header >= InfoHeader, isRunLength = hasInfo && Number(30) is 1 or 2;
        double length = isRunLength ? (uint)Number(34) : rows * 4 * Math.Ceiling(columns * bits / 32);
        if ((uint)Number(10) + length > file.Length || rows * columns > (double)RunLengthRatio * file.Length
            || (hasInfo && bits <= 8 && (uint)Number(46) > 256))
        {
            throw FileChecks.Damaged("its BMP header does not fit its length");
        }

        var image = ImageSharpPixels.Decode(file, 3, hasAlpha: bits == 32);
        var details = new FileDetails
        {
            Resolution = hasInfo ? Resolution.Of(Number(38), Number(42), Units.Metre) : null,
            ColorProfile = header == Version5Header && Number(70) == EmbeddedProfile
                ? Bytes.Part(file, FileHeader + (long)(uint)Number(126), Number(130)).ToArray()
                : null,
        };
        return (bits <= 8 ? image.WithEqualChannelsMerged() : image) with { Details = details };
    }

    public static void Write(Stream stream, StoredImage image)
    {
        int samples = image.SamplesPerPixel, rowBytes = (image.RowBytes + 3) & ~3, greys = samples == 1 ? 256 : 0;
        byte[] profile = image.Details.ColorProfile ?? [];
        int header = samples == 4 || profile.Length > 0 ? Version5Header : InfoHeader;
        int start = FileHeader + header + (4 * greys), end = start + (rowBytes * image.Rows);
        var (x, y) = image.Resolution?.Rounded(Units.Metre, int.MaxValue) is (var across, var down, true)
            ? (across, down)
            : (0, 0);
        int[] fields =
        [
            end + profile.Length, 0, start,
            header, image.Columns, image.Rows, (samples << 19) | 1, samples == 4 ? 3 : 0, end - start, x, y, greys, 0,
            0xFF0000, 0xFF00, 0xFF, samples == 4 ? 0xFF << 24 : 0, profile.Length > 0 ? EmbeddedProfile : Srgb,
            .. new int[12], 4, profile.Length > 0 ? end - FileHeader : 0, profile.Length, 0,
        ];
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("BM"u8);
        var palette = Enumerable.Range(0, greys).Select(level => level * 0x010101);
        Array.ForEach([.. fields[..(3 + (header / 4))], .. palette], writer.Write);

        // Rows go upwards, and colours are blue, green, red.
        foreach (var (row, bytes) in image.EncodeRows().Index())
        {
            for (int pixel = 0; samples > 1 && pixel < bytes.Length; pixel += samples)
            {
                bytes.AsSpan(pixel, 3).Reverse();
            }

            stream.Position = end - ((row + 1L) * rowBytes);
            stream.Write([.. bytes, .. new byte[rowBytes - bytes.Length]]);
        }

        stream.Position = end;
        stream.Write(profile);
    }
}
