namespace ProxRepro.Imaging;

/// <summary>Fetching, swapping and expanding bytes that a file may be lying about.</summary>
internal static class Bytes
{
    /// <summary>The most that Deflate expands a byte to.</summary>
    public const int DeflateRatio = 1032;

    public static byte[] ReadAt(this Stream stream, long offset, long length)
    {
        if (offset < 0 || length < 0 || length > stream.Length - offset)
        {
            throw FileChecks.Truncated();
        }

        var bytes = new byte[FileChecks.BufferLength(length)];
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static ReadOnlySpan<byte> Part(this ReadOnlySpan<byte> bytes, long start, long length) =>
        length >= 0 && start + length <= bytes.Length
            ? bytes.Slice((int)start, (int)length)
            : throw FileChecks.Truncated();

    /// <summary>Reverses the bytes of each value of the given size.</summary>
    public static void Swap(Span<byte> bytes, int size)
    {
        for (int start = 0; size > 1 && start + size <= bytes.Length; start += size)
        {
            bytes.Slice(start, size).Reverse();
        }
    }

    /// <summary>Fills the start of a buffer, then reads on to the checksum. Returns the length filled.</summary>
    public static int Expand(Stream decompressor, byte[] buffer) => Expanding(decompressor, () =>
    {
        int length = decompressor.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        decompressor.CopyTo(Stream.Null);
        return length;
    });

    /// <summary>All that comes out, or null if that is over the limit.</summary>
    public static MemoryStream? Expand(Stream decompressor, long limit) => Expanding(decompressor, () =>
    {
        var whole = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int count; whole.Length <= limit && (count = decompressor.Read(buffer)) > 0;)
        {
            whole.Write(buffer, 0, count);
        }

        return whole.Length <= limit ? whole : null;
    });

    private static T Expanding<T>(Stream decompressor, Func<T> read)
    {
        using (decompressor)
        {
            try
            {
                return read();
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                throw FileChecks.Damaged("its compressed data does not expand, or fails its checksum", error);
            }
        }
    }
}
