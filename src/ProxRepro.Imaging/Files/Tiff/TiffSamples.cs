using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using TiffSampleFormat = BitMiracle.LibTiff.Classic.SampleFormat;

namespace ProxRepro.Imaging;

/// <summary>The numbers that a TIFF page stores, whatever they mean. A strip is a tile as wide as the image.</summary>
internal sealed class TiffSamples
{
    private const int Differenced = 2, BytesDifferenced = 3;

    private readonly TiffDirectory directory;
    private readonly TiffCompression? compression;
    private readonly SampleFormat format;
    private readonly bool isTiled;
    private readonly int rows, columns, samples, width, height, stride, rowBytes;
    private readonly long predictor;
    private readonly double[] offsets, lengths;

    public TiffSamples(TiffDirectory directory)
    {
        this.directory = directory;
        FileChecks.RequireSize(directory.Area, directory.Number(TiffTag.SAMPLESPERPIXEL, 1));
        (rows, columns) = ((int)directory.Number(TiffTag.IMAGELENGTH), (int)directory.Number(TiffTag.IMAGEWIDTH));
        samples = (int)directory.Number(TiffTag.SAMPLESPERPIXEL, 1);
        Bits = (int)directory.Number(TiffTag.BITSPERSAMPLE, 1);
        format = ChooseFormat();
        compression = TiffCompression.Of((Compression)directory.Number(TiffTag.COMPRESSION, 1));
        predictor = compression is { AllowsPredictor: true } ? directory.Number(TiffTag.PREDICTOR, 1) : 1;
        if (predictor > BytesDifferenced || (predictor > 1 && Bits != format.Bits))
        {
            throw new InvalidDataException(
                $"TIFF predictor {predictor} on {Bits} bits is not supported. Save it without a predictor.");
        }

        isTiled = directory[TiffTag.TILEWIDTH] is not null;
        stride = directory.Number(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? 1 : samples;
        long across = directory.Number(TiffTag.TILEWIDTH, columns), down = isTiled
            ? directory.Number(TiffTag.TILELENGTH)
            : Math.Min(directory.Number(TiffTag.ROWSPERSTRIP) is > 0 and var count ? count : rows, rows);
        FileChecks.RequireSize((double)across * down, stride);
        (width, height) = ((int)across, (int)down);
        rowBytes = FileChecks.BufferLength(Math.Ceiling((double)width * stride * Bits / 8));
        offsets = (directory[TiffTag.TILEOFFSETS] ?? directory[TiffTag.STRIPOFFSETS])?.ToArray() ?? [];
        lengths = (directory[TiffTag.TILEBYTECOUNTS] ?? directory[TiffTag.STRIPBYTECOUNTS])?.ToArray() ?? [];
    }

    public int Bits { get; }

    public bool IsPlanar => stride < samples;

    /// <summary>The bytes from one page to the next in a stack that lists only its first.</summary>
    public long UnlistedStep()
    {
        long next = (long)offsets.FirstOrDefault();
        foreach (var (index, block) in Blocks().Index())
        {
            next += compression is null && !isTiled && index < offsets.Length && offsets[index] == next
                ? (long)block.Rows * rowBytes
                : throw FileChecks.Damaged("it lists one page of a stack, and the others cannot be found");
        }

        return next - (long)offsets[0];
    }

    /// <summary>Reads all samples as channels, from so many bytes further on.</summary>
    public StoredImage Read(long shift)
    {
        RequireBlocks(shift);
        var buffer = new byte[compression is null ? rowBytes : FileChecks.BufferLength((double)rowBytes * height)];
        var values = new double[width * stride];
        bool isReversed = directory.Number(TiffTag.FILLORDER) == 2
            && directory.Number(TiffTag.COMPRESSION) != (int)Compression.JPEG;
        StoredImage? image = null;
        foreach (var (index, block) in Blocks().Index())
        {
            directory.Stream.Position = (long)offsets[index] + shift;
            if (compression is not null)
            {
                var data = new byte[FileChecks.BufferLength(lengths[index])];
                Fetch(data, isReversed);
                var packed = new TiffBlock(directory, data, isTiled ? height : block.Rows, width, stride, Bits);
                if (compression.Expand(packed, buffer) < block.Rows * rowBytes)
                {
                    throw FileChecks.Damaged($"TIFF block {index + 1} does not expand to its size");
                }
            }

            image ??= StoredImage.Blank(rows, columns, samples, hasAlpha: false, format);
            for (int row = 0; row < block.Rows; row++)
            {
                var bytes = compression is null ? Fetch(buffer, isReversed) : buffer.AsSpan(row * rowBytes, rowBytes);
                format.Decode(ToMachineOrder(bytes), Bits, values);
                for (int channel = 0; channel < stride; channel++)
                {
                    image.Scatter(block.Channel + channel, block.Top + row, values.AsSpan(channel), stride, block.Left);
                }
            }
        }

        return image!;
    }

    private static void Accumulate<T>(Span<byte> bytes, int stride)
        where T : unmanaged, IBinaryInteger<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = stride; i < samples.Length; i++)
        {
            samples[i] += samples[i - stride];
        }
    }

    private SampleFormat ChooseFormat()
    {
        bool isUniform = directory[TiffTag.BITSPERSAMPLE]?.ToArray().Take(samples).All(bits => bits == Bits) ?? true;
        var kind = (TiffSampleFormat)directory.Number(TiffTag.SAMPLEFORMAT, (int)TiffSampleFormat.UINT);
        return (kind == TiffSampleFormat.VOID ? TiffSampleFormat.UINT : kind, Bits) switch
        {
            _ when !isUniform || directory.Number(TiffTag.IMAGEDEPTH) > 1 => throw new InvalidDataException(
                "TIFF channels of unequal bit depth and volume tiles are not supported. Save it as plain pages."),
            (TiffSampleFormat.IEEEFP, 16 or 32 or 64) => new(SampleKind.FloatingPoint, Bits),
            (TiffSampleFormat.INT, 8 or 16 or 32 or 64) => new(SampleKind.SignedInteger, Bits),
            (TiffSampleFormat.UINT, 32 or 64) => new(SampleKind.UnsignedInteger, Bits),
            (TiffSampleFormat.UINT, >= 1 and <= 16) => SampleFormat.Packed(Bits),
            _ => throw new InvalidDataException(
                $"its samples ({Bits}-bit {kind}) are not supported. Save it as 8-bit, 16-bit or float."),
        };
    }

    private IEnumerable<(int Channel, int Top, int Left, int Rows)> Blocks() =>
        from plane in Enumerable.Range(0, samples / stride)
        from down in Enumerable.Range(0, ((rows - 1) / height) + 1)
        from across in Enumerable.Range(0, ((columns - 1) / width) + 1)
        select (plane, down * height, across * width, Math.Min(height, rows - (down * height)));

    /// <summary>Checks that the file can hold what the tags promise, before any of it is allocated.</summary>
    private void RequireBlocks(long shift)
    {
        foreach (var (index, block) in Blocks().Index())
        {
            // Writers of one plain strip often leave its length out, or get it wrong.
            double size = (double)rowBytes * (isTiled && compression is not null ? height : block.Rows);
            double length = compression is null && (offsets.Length == 1 || lengths.Length == 0)
                ? size
                : lengths.ElementAtOrDefault(index);
            if (!(offsets.ElementAtOrDefault(index) > 0 && length * (compression?.Ratio ?? 1) >= size))
            {
                throw FileChecks.Damaged($"TIFF block {index + 1} is missing or too short");
            }

            if (offsets[index] + shift + (compression is null ? size : length) > directory.Stream.Length)
            {
                throw FileChecks.Truncated();
            }
        }
    }

    private Span<byte> Fetch(Span<byte> bytes, bool isReversed)
    {
        directory.Stream.ReadExactly(bytes);
        foreach (ref byte each in isReversed ? bytes : [])
        {
            each = Tiff.GetBitRevTable(reversed: true)[each];
        }

        return bytes;
    }

    /// <summary>Undoes the file's byte order and its predictor in one row.</summary>
    private Span<byte> ToMachineOrder(Span<byte> bytes)
    {
        if (predictor == BytesDifferenced)
        {
            // The row holds the first bytes of all samples, then the second bytes, and so on.
            Accumulate<byte>(bytes, stride);
            byte[] planes = bytes.ToArray();
            for (int i = 0; i < bytes.Length; i++)
            {
                bytes[i] = planes[(i % format.Bytes * width * stride) + (i / format.Bytes)];
            }
        }

        if (Bits == format.Bits)
        {
            format.Reorder(bytes, directory.IsBigEndian || predictor == BytesDifferenced);
        }

        if (predictor == Differenced)
        {
            Action<Span<byte>, int> accumulate = Bits switch
            {
                8 => Accumulate<byte>,
                16 => Accumulate<ushort>,
                32 => Accumulate<uint>,
                _ => Accumulate<ulong>,
            };
            accumulate(bytes, stride);
        }

        return bytes;
    }
}
