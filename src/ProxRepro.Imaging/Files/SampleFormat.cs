using System.Numerics;
using System.Runtime.InteropServices;

namespace ProxRepro.Imaging;

/// <summary>How a file stores one sample: its kind, its size and the range that it can hold.</summary>
public sealed record SampleFormat
{
    /// <summary>Creates a format of 8 (integers only), 16, 32 or 64 bits.</summary>
    public SampleFormat(SampleKind kind, int bits)
    {
        if (bits is not (8 or 16 or 32 or 64) || (kind, bits) is (SampleKind.FloatingPoint, 8))
        {
            throw new ArgumentException($"A sample has 8 (integers only), 16, 32 or 64 bits, not {bits}.");
        }

        (Kind, Bits) = (kind, bits);
        (Minimum, Maximum) = kind switch
        {
            SampleKind.UnsignedInteger => (0, Math.ScaleB(1, bits) - 1),
            SampleKind.SignedInteger => (-Math.ScaleB(1, bits - 1), Math.ScaleB(1, bits - 1) - 1),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };
    }

    /// <summary>Whole numbers from 0 to 255.</summary>
    public static SampleFormat Unsigned8 { get; } = new(SampleKind.UnsignedInteger, 8);

    /// <summary>Whole numbers from 0 to 65535.</summary>
    public static SampleFormat Unsigned16 { get; } = new(SampleKind.UnsignedInteger, 16);

    /// <summary>32-bit floating point.</summary>
    public static SampleFormat SinglePrecision { get; } = new(SampleKind.FloatingPoint, 32);

    /// <summary>64-bit floating point.</summary>
    public static SampleFormat DoublePrecision { get; } = new(SampleKind.FloatingPoint, 64);

    /// <summary>The kind of number.</summary>
    public SampleKind Kind { get; }

    /// <summary>The size of a sample.</summary>
    public int Bits { get; }

    /// <summary>The least value that can be stored.</summary>
    public double Minimum { get; }

    /// <summary>The greatest value; a PGM header or a 12-bit TIFF sets it below what the bits could hold.</summary>
    public double Maximum { get; internal init; }

    internal int Bytes => Bits / 8;

    internal bool IsInteger => Kind != SampleKind.FloatingPoint;

    /// <summary>The range is less than the bits could hold.</summary>
    internal bool IsNarrowed => Kind == SampleKind.UnsignedInteger && Maximum < Math.ScaleB(1, Bits) - 1;

    /// <summary>The alpha of a pixel that hides what is behind it.</summary>
    internal double Opaque => IsInteger ? Maximum : 1;

    /// <summary>For example "16-bit unsigned".</summary>
    public override string ToString() => Kind switch
    {
        SampleKind.UnsignedInteger => $"{Bits}-bit unsigned",
        SampleKind.SignedInteger => $"{Bits}-bit signed",
        _ => $"{Bits}-bit floating-point",
    };

    /// <summary>The format that holds unsigned samples of 1 to 16 bits.</summary>
    internal static SampleFormat Packed(int bits) =>
        new(SampleKind.UnsignedInteger, bits > 8 ? 16 : 8) { Maximum = (1 << bits) - 1 };

    /// <summary>Reads samples that may have fewer bits than this format, packed from the highest bit down.</summary>
    internal void Decode(Span<byte> bytes, int bits, Span<double> values)
    {
        if (bits == Bits)
        {
            Decode(bytes, values);
            return;
        }

        for (int i = 0, read = 0, buffer = 0, held = 0; i < values.Length; i++)
        {
            for (; held < bits; held += 8)
            {
                buffer = (buffer << 8) | bytes[read++];
            }

            values[i] = (buffer >> (held -= bits)) & ((1 << bits) - 1);
        }
    }

    /// <summary>Reads as many samples, in the machine's byte order, as there are values.</summary>
    internal void Decode(Span<byte> bytes, Span<double> values) => Convert(bytes, values, encode: false);

    /// <summary>Writes samples in the machine's byte order; integers are rounded and clamped.</summary>
    internal void Encode(Span<double> values, Span<byte> bytes) => Convert(bytes, values, encode: true);

    /// <summary>Converts, either way, between the machine's byte order and a file's.</summary>
    internal void Reorder(Span<byte> bytes, bool fileIsBigEndian) =>
        Imaging.Bytes.Swap(bytes, fileIsBigEndian == BitConverter.IsLittleEndian ? Bytes : 1);

    internal double Quantize(double value) => IsInteger ? Math.Clamp(Math.Round(value), Minimum, Maximum) : value;

    private void Convert(Span<byte> bytes, Span<double> values, bool encode)
    {
        Action<Span<byte>, Span<double>, bool> convert = (Kind, Bits) switch
        {
            (SampleKind.UnsignedInteger, 8) => Convert<byte>,
            (SampleKind.UnsignedInteger, 16) => Convert<ushort>,
            (SampleKind.UnsignedInteger, 32) => Convert<uint>,
            (SampleKind.UnsignedInteger, _) => Convert<ulong>,
            (SampleKind.SignedInteger, 8) => Convert<sbyte>,
            (SampleKind.SignedInteger, 16) => Convert<short>,
            (SampleKind.SignedInteger, 32) => Convert<int>,
            (SampleKind.SignedInteger, _) => Convert<long>,
            (_, 16) => Convert<Half>,
            (_, 32) => Convert<float>,
            _ => Convert<double>,
        };
        convert(bytes, values, encode);
    }

    private void Convert<T>(Span<byte> bytes, Span<double> values, bool encode)
        where T : unmanaged, INumber<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < values.Length; i++)
        {
            if (encode)
            {
                samples[i] = T.CreateSaturating(Quantize(values[i]));
            }
            else
            {
                values[i] = double.CreateSaturating(samples[i]);
            }
        }
    }
}
