using System.Text;
using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>The tags of a page that is being written.</summary>
internal sealed class TiffTags : SortedDictionary<TiffTag, TiffEntry>
{
    /// <summary>Room for either header. The pixels follow, and the directories come last.</summary>
    public const int HeaderBytes = 16;

    /// <summary>Appends the directories to the pixels and fills in the header; past 4 GB it makes BigTIFF.</summary>
    public static void Finish(Stream stream, IReadOnlyList<TiffTags> pages, long classicLimit = uint.MaxValue)
    {
        long first = stream.Length + (stream.Length & 1);
        bool isBig = first + pages.Sum(page => page.Values.Sum(entry => 20L + entry.Data.Length)) > classicLimit;
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        stream.Position = 0;
        writer.Write(isBig ? "II+\0\b\0\0\0"u8 : "II*\0"u8);
        writer.Write(first);
        stream.Position = first;
        foreach (var (index, page) in pages.Index())
        {
            page.Write(writer, isBig ? 8 : 4, isLast: index == pages.Count - 1);
        }
    }

    /// <summary>Says where the strips are: one for each plane, end to end.</summary>
    public void SetStrips(long start, long stripBytes, int strips)
    {
        var type = start + (stripBytes * strips) > uint.MaxValue ? TiffType.LONG8 : TiffType.LONG;
        this[TiffTag.STRIPOFFSETS] =
            TiffEntry.Of(type, Enumerable.Range(0, strips).Select(i => start + (i * stripBytes)));
        this[TiffTag.STRIPBYTECOUNTS] = TiffEntry.Of(type, Enumerable.Repeat(stripBytes, strips));
    }

    public void SetLayout(long rows, long columns, int samples, int bits, Compression compression, Photometric colors)
    {
        this[TiffTag.IMAGEWIDTH] = TiffEntry.Longs(columns);
        this[TiffTag.IMAGELENGTH] = this[TiffTag.ROWSPERSTRIP] = TiffEntry.Longs(rows);
        this[TiffTag.SAMPLESPERPIXEL] = TiffEntry.Shorts(samples);
        this[TiffTag.BITSPERSAMPLE] = TiffEntry.Shorts(Enumerable.Repeat<long>(bits, samples));
        this[TiffTag.COMPRESSION] = TiffEntry.Shorts((long)compression);
        this[TiffTag.PHOTOMETRIC] = TiffEntry.Shorts((long)colors);
    }

    public void SetResolution(Resolution resolution)
    {
        var (x, y, unit) = resolution.Unit is Units.Inch ? resolution : resolution.Per(Units.Centimetre);
        this[TiffTag.XRESOLUTION] = TiffEntry.Rational(x);
        this[TiffTag.YRESOLUTION] = TiffEntry.Rational(y);
        this[TiffTag.RESOLUTIONUNIT] = TiffEntry.Shorts(unit switch { null => 1, Units.Inch => 2, _ => 3 });
    }

    private void Write(BinaryWriter writer, int word, bool isLast)
    {
        void Put(long value, int bytes) => writer.Write(TiffEntry.LittleEndian(value), 0, bytes);
        Put(Count, word == 4 ? 2 : 8);
        long free = writer.BaseStream.Position + (Count * (4 + (2 * word))) + word;
        foreach (var (tag, entry) in this)
        {
            Put((long)tag, 2);
            Put((long)entry.Type, 2);
            Put(entry.Count, word);
            bool isInline = entry.Data.Length <= word;
            writer.Write(isInline ? entry.Data : []);
            Put(isInline ? 0 : free, isInline ? word - entry.Data.Length : word);
            free += isInline ? 0 : entry.Data.Length + (entry.Data.Length & 1);
        }

        Put(isLast ? 0 : free, word);
        foreach (var entry in Values.Where(entry => entry.Data.Length > word))
        {
            writer.Write(entry.Data);
            Put(0, entry.Data.Length & 1);
        }
    }
}
