using System.IO.Compression;

namespace ProxRepro.Imaging;

/// <summary>A whole file in gzip, as archives serve FITS.</summary>
internal static class Gzip
{
    private const long Largest = 2_000_000_000;

    /// <summary>The content of a gzip file, and any other file as it is.</summary>
    public static Stream Unwrap(Stream stream)
    {
        if (stream.Length < 4 || stream.ReadAt(0, 2) is not [0x1F, 0x8B])
        {
            return stream;
        }

        long stated = TiffEntry.Unsigned(stream.ReadAt(stream.Length - 4, 4), isBigEndian: false);
        stream.Position = 0;
        var whole = Bytes.Expand(new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true), Largest)
            ?? throw new InvalidDataException("it expands to over 2 GB, the limit for .gz. Expand it with gunzip.");

        // GZipStream ends quietly where a file is cut. A whole one ends in the length of its last member.
        return stated <= whole.Length ? whole : throw FileChecks.Truncated();
    }

    public static void Compress(Stream stream, Action<Stream> write)
    {
        using var plain = new MemoryStream();
        write(plain);
        using var compressor = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        plain.WriteTo(compressor);
    }
}
