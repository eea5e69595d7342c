using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using ZstdSharp;

namespace ProxRepro.Imaging;

/// <summary>One way in which the strips or tiles of a TIFF are compressed.</summary>
/// <param name="Ratio">The most that a byte can expand to, which exposes a false size before it is allocated.</param>
/// <param name="Expand">Fills the start of a buffer from the compressed bytes, and returns the length.</param>
internal sealed record TiffCompression(double Ratio, Func<TiffBlock, byte[], int> Expand)
{
    private const Compression Zstandard = (Compression)50000, OldZstandard = (Compression)34926;
    private const int Clear = 256, End = 257, LzwCodes = 4096;

    /// <summary>Padding that may follow a full block. More than this means that the data has slipped.</summary>
    private const int Slack = 4;

    public bool AllowsPredictor { get; private init; } = true;

    /// <summary>Null for none.</summary>
    public static TiffCompression? Of(Compression scheme) => scheme switch
    {
        Compression.NONE => null,
        Compression.LZW => new(LzwCodes, (block, buffer) => block.Data is [0, var second, ..] && (second & 1) == 1
            ? LibTiffCodecs.Expand(block, buffer) // The bit order of TIFF 5.
            : Lzw(block.Data, buffer)),
        Compression.ADOBE_DEFLATE or Compression.DEFLATE => new(Bytes.DeflateRatio, (block, buffer) =>
            Bytes.Expand(new ZLibStream(new MemoryStream(block.Data), CompressionMode.Decompress), buffer)),
        Zstandard or OldZstandard => new(1 << 15, (block, buffer) => Unzstd(block.Data, buffer)),
        Compression.PACKBITS => new(64, (block, buffer) => PackBits(block.Data, buffer)) { AllowsPredictor = false },
        Compression.JPEG or Compression.CCITTRLE or Compression.CCITTRLEW or Compression.CCITTFAX3
            or Compression.CCITTFAX4 => new(1 << 16, LibTiffCodecs.Expand) { AllowsPredictor = false },
        _ => throw new InvalidDataException(
            $"its TIFF compression ({NameOf(scheme)}) is not supported. Save it with LZW, Deflate or none."),
    };

    private static string NameOf(Compression scheme) => (int)scheme switch
    {
        6 => "old-style JPEG",
        33003 or 33004 or 33005 or 34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        _ => $"{scheme}",
    };

    private static int Unzstd(byte[] data, byte[] buffer)
    {
        using var decompressor = new Decompressor();
        try
        {
            return decompressor.Unwrap(data, buffer.AsSpan());
        }
        catch (ZstdException error)
        {
            throw FileChecks.Damaged($"Zstandard: {error.Message}", error);
        }
    }

    private static int PackBits(ReadOnlySpan<byte> data, Span<byte> buffer)
    {
        int length = 0;
        while (length < buffer.Length && data.Length > 1)
        {
            int code = (sbyte)data[0], count = code == -128 ? 0 : Math.Abs(code) + 1, used = code < 0 ? 1 : count;
            if (count > buffer.Length - length || used >= data.Length)
            {
                return -1;
            }

            for (int i = 0; i < count; i++)
            {
                buffer[length++] = data[code < 0 ? 1 : 1 + i];
            }

            data = data[(count == 0 ? 1 : 1 + used)..];
        }

        return data.Length > Slack && data.ContainsAnyExcept((byte)0) ? -1 : length;
    }

    /// <summary>Each new code is the last string and one more byte, so it is a stretch of the output.</summary>
    private static int Lzw(ReadOnlySpan<byte> data, Span<byte> buffer)
    {
        Span<int> starts = stackalloc int[LzwCodes + 1];
        int length = 0, next = End + 1, read = 0, bits = 0, held = 0;
        while (true)
        {
            int width = Math.Min(int.Log2(next) + 1, 12);
            for (; held < width && read < data.Length; held += 8)
            {
                bits = (bits << 8) | data[read++];
            }

            int code = held < width ? End : (bits >> (held -= width)) & ((1 << width) - 1);
            if (code == Clear)
            {
                next = End + 1;
                continue;
            }

            if (code == End || length == buffer.Length)
            {
                return code == End || data.Length - read <= Slack ? length : -1;
            }

            if (code >= next)
            {
                return -1;
            }

            if (next <= LzwCodes)
            {
                starts[next++] = length;
            }

            if (code < Clear)
            {
                buffer[length++] = (byte)code;
                continue;
            }

            for (int from = starts[code]; from <= starts[code + 1] && length < buffer.Length; from++)
            {
                buffer[length++] = buffer[from];
            }
        }
    }
}
