using System.Text;
using System.Text.Unicode;
using BitMiracle.LibTiff.Classic;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>The value of a TIFF tag, little-endian whatever the file was.</summary>
internal sealed record TiffEntry(TiffType Type, byte[] Data)
{
    public int Count => Data.Length / SizeOf(Type);

    /// <summary>TIFF asks for ASCII, OME writes UTF-8, and older programs Latin-1.</summary>
    public string Text => (Utf8.IsValid(Data) ? Encoding.UTF8 : Encoding.Latin1).GetString(Data).Split('\0')[0];

    public double this[int index] => Data.AsSpan(index * SizeOf(Type)) is var bytes && Type == TiffType.RATIONAL
        ? (double)ReadUInt32LittleEndian(bytes) / ReadUInt32LittleEndian(bytes[4..])
        : Type switch
        {
            TiffType.FLOAT => ReadSingleLittleEndian(bytes),
            TiffType.DOUBLE => ReadDoubleLittleEndian(bytes),
            _ => Unsigned(bytes[..SizeOf(Type)], isBigEndian: false),
        };

    /// <summary>The bytes in one value, or 0 for an unknown type.</summary>
    public static int SizeOf(TiffType type) => (int)type switch
    {
        1 or 2 or 6 or 7 => 1,
        3 or 8 => 2,
        4 or 9 or 11 or 13 => 4,
        5 or 10 or 12 or 16 or 17 or 18 => 8,
        _ => 0,
    };

    /// <summary>A whole number of up to 8 bytes. It is capped far above any file's length, so sums cannot overflow.
    /// </summary>
    public static long Unsigned(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[isBigEndian ? i : ^(i + 1)];
        }

        return (long)Math.Min(value, 1UL << 52);
    }

    public static TiffEntry Of(string text) => new(TiffType.ASCII, Encoding.UTF8.GetBytes(text + "\0"));

    public static TiffEntry Of(TiffType type, params IEnumerable<long> values)
    {
        var data = new List<byte>();
        foreach (long value in values)
        {
            data.AddRange(LittleEndian(value).AsSpan(0, SizeOf(type)));
        }

        return new(type, [.. data]);
    }

    public static byte[] LittleEndian(long value) =>
        BitConverter.GetBytes(BitConverter.IsLittleEndian ? value : ReverseEndianness(value));

    public static TiffEntry Shorts(params IEnumerable<long> values) => Of(TiffType.SHORT, values);

    public static TiffEntry Longs(params IEnumerable<long> values) => Of(TiffType.LONG, values);

    public static TiffEntry Rational(double value)
    {
        var (top, bottom) = Units.Fraction(value);
        return Longs(top, bottom) with { Type = TiffType.RATIONAL };
    }

    public double[] ToArray() => [.. Enumerable.Range(0, Count).Select(i => this[i])];
}
