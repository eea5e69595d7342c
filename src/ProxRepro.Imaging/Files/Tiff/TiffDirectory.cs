using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>
/// The tags of one TIFF page, read on demand. LibTiff.NET is not used for this, since it cannot open big-endian
/// BigTIFF, stops at 32,767 pages, and refuses a file for an odd value in a tag that does not matter.
/// </summary>
internal sealed class TiffDirectory
{
    private readonly byte[] entries;
    private readonly long offset;

    /// <summary>The bytes in an offset: 4, or 8 in BigTIFF.</summary>
    private readonly int word;

    private TiffDirectory(Stream stream, bool isBigEndian, int word, long offset)
    {
        (Stream, IsBigEndian, this.word, this.offset) = (stream, isBigEndian, word, offset);
        long count = Math.Min(Unsigned(stream.ReadAt(offset, CountBytes)), int.MaxValue);
        entries = stream.ReadAt(offset + CountBytes, (count * EntryBytes) + word);
    }

    public Stream Stream { get; }

    public bool IsBigEndian { get; }

    /// <summary>The place in the file's main chain, by which OME names a page.</summary>
    public int Place { get; private set; }

    public double Area => (double)Number(TiffTag.IMAGEWIDTH) * Number(TiffTag.IMAGELENGTH);

    private int CountBytes => word == 4 ? 2 : 8;

    private int EntryBytes => 4 + (2 * word);

    private long Next => Unsigned(entries.AsSpan(^word));

    private bool IsReduced => (Number(TiffTag.SUBFILETYPE) & 1) != 0 || Number(TiffTag.OSUBFILETYPE) == 2;

    private bool IsMask => (Number(TiffTag.SUBFILETYPE) & 4) != 0 || Number(TiffTag.PHOTOMETRIC) == 4;

    public TiffEntry? this[TiffTag tag] => Find(tag) is var (type, position, length) && length > 0
        ? new(type, Reordered(Fetch(position, length), type))
        : null;

    public static TiffDirectory First(Stream stream)
    {
        byte[] header = stream.ReadAt(0, 4);
        bool isBigEndian = header[0] == 'M';
        int word = header[isBigEndian ? 3 : 2] == 42 ? 4 : 8;
        return TiffEntry.Unsigned(stream.ReadAt(word, word), isBigEndian) is > 0 and var offset
            ? new(stream, isBigEndian, word, offset)
            : throw FileChecks.Damaged("it lists no TIFF pages");
    }

    /// <summary>The images of a file, SubIFDs included. Masks are left out, and thumbnails if there is more.</summary>
    public static List<TiffDirectory> Images(Stream stream)
    {
        var first = First(stream);
        var seen = new HashSet<long>();
        long total = 0;
        IEnumerable<TiffDirectory> Chain(long offset)
        {
            while (offset != 0 && seen.Add(offset))
            {
                var directory = first.At(offset);
                total += directory.entries.Length;
                yield return total <= stream.Length ? directory : throw FileChecks.Damaged("its TIFF pages overlap");
                offset = directory.Next;
            }
        }

        var main = Chain(first.offset).ToList();
        if (main is not [.., { Next: 0 }])
        {
            throw FileChecks.Damaged("its list of TIFF pages runs in a circle");
        }

        var all = new List<TiffDirectory>();
        foreach (var (place, parent) in main.Index())
        {
            var children = (parent[TiffTag.SUBIFD]?.ToArray() ?? []).SelectMany(offset => Chain((long)offset));
            foreach (var image in children.Prepend(parent).Where(each => !each.IsMask && each.Area >= parent.Area))
            {
                image.Place = place;
                all.Add(image);
            }
        }

        return all.Count == 0 ? throw new InvalidDataException("it holds only a TIFF mask. Save the image itself.")
            : all.TrueForAll(image => image.IsReduced) ? [all.MaxBy(image => image.Area)!]
            : all.FindAll(image => !image.IsReduced);
    }

    public TiffDirectory At(long other) => new(Stream, IsBigEndian, word, other);

    /// <summary>Changes a value in the file, if it is there with the same type and length.</summary>
    public void Overwrite(TiffTag tag, TiffEntry entry)
    {
        if (Find(tag) is var (type, position, length) && (type, length) == (entry.Type, entry.Data.Length))
        {
            Stream.Position = position;
            Stream.Write(Reordered([.. entry.Data], type));
        }
    }

    public long Number(TiffTag tag, long fallback = 0) =>
        this[tag] is { } entry ? (long)Math.Clamp(entry[0], 0, uint.MaxValue) : fallback;

    private long Unsigned(ReadOnlySpan<byte> bytes) => TiffEntry.Unsigned(bytes, IsBigEndian);

    /// <summary>A value that fits in an offset stands in its place.</summary>
    private (TiffType Type, long Position, long Length)? Find(TiffTag tag)
    {
        for (int start = 0; start < entries.Length - word; start += EntryBytes)
        {
            var entry = entries.AsSpan(start, EntryBytes);
            if (Unsigned(entry[..2]) == (int)tag)
            {
                var type = (TiffType)Unsigned(entry[2..4]);
                long length = Unsigned(entry.Slice(4, word)) * TiffEntry.SizeOf(type);
                long inPlace = offset + CountBytes + start + EntryBytes - word;
                return (type, length <= word ? inPlace : Unsigned(entry[^word..]), length);
            }
        }

        return null;
    }

    private byte[] Fetch(long position, long length) => length <= word
        ? entries.AsSpan((int)(position - offset - CountBytes), (int)length).ToArray()
        : Stream.ReadAt(position, length);

    private byte[] Reordered(byte[] data, TiffType type)
    {
        int size = type is TiffType.RATIONAL or TiffType.SRATIONAL ? 4 : TiffEntry.SizeOf(type);
        Bytes.Swap(data, IsBigEndian ? size : 1);
        return data;
    }
}
