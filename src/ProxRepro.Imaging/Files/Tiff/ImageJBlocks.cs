using System.Text;
using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>
/// ImageJ's two private tags: page labels, lookup tables, display ranges, notes and overlays. One tag has the lengths
/// of the blocks. The other has an index, of a four-letter type and a count for each kind, and then the blocks.
/// </summary>
internal sealed class ImageJBlocks(List<(string Type, byte[] Data)> blocks)
{
    private const TiffTag Lengths = (TiffTag)50838, Contents = (TiffTag)50839;
    private const string Magic = "IJIJ", Labels = "labl", Tables = "luts";

    public static ImageJBlocks Read(TiffDirectory directory)
    {
        double[] lengths = directory[Lengths]?.ToArray() ?? [];
        byte[] contents = directory[Contents]?.Data ?? [];
        if (lengths.Length == 0 || !(lengths.All(length => length >= 0) && lengths.Sum() <= contents.Length))
        {
            return new([]);
        }

        using var stream = new MemoryStream(contents);
        var parts = new Queue<byte[]>(lengths.Select(length => stream.ReadAt(stream.Position, (long)length)));
        var blocks = new List<(string Type, byte[] Data)>();
        foreach (byte[] entry in parts.Dequeue().Skip(Magic.Length).Chunk(8).Where(entry => entry.Length == 8))
        {
            Bytes.Swap(entry, directory.IsBigEndian ? 4 : 1);
            string type = Encoding.Latin1.GetString([entry[3], entry[2], entry[1], entry[0]]);
            for (long left = TiffEntry.Unsigned(entry.AsSpan(4), false); left > 0 && parts.Count > 0; left--)
            {
                // Text and numbers follow the file's byte order; regions and tables do not.
                int size = type switch { "info" or "prop" or Labels => 2, "rang" => 8, _ => 1 };
                Bytes.Swap(parts.Peek(), directory.IsBigEndian ? size : 1);
                blocks.Add((type, parts.Dequeue()));
            }
        }

        return new(blocks);
    }

    /// <summary>A channel is named by the label that all its pages share.</summary>
    public ImageChannel[] Channels(ImageMetadata stack, byte[]? palette)
    {
        var labels = OfType(Labels).Take((int)stack.PageCount).Index()
            .ToLookup(label => stack.Coordinate(label.Index, 'C'), label => Encoding.Unicode.GetString(label.Item));
        var tables = OfType(Tables).FindAll(table => table.Length == 3 * ImageChannel.Levels);
        ImageChannel[] channels = [.. Enumerable.Range(0, stack.ChannelCount).Select(channel => new ImageChannel
        {
            Name = labels[channel].Distinct().ToList() is [{ Length: > 0 } name] ? name : null,
            LookupTable = tables.ElementAtOrDefault(channel) ?? palette,
        })];
        return channels.All(channel => channel == new ImageChannel()) ? [] : channels;
    }

    public void Write(TiffStack stack)
    {
        var metadata = stack.Metadata;
        var kept = blocks.FindAll(block => block.Type != Tables && (stack.IsWhole || block.Type is "info" or "prop"));
        if (metadata.Channels.Any(channel => channel.Name is not null))
        {
            var labels = kept.FindAll(block => block.Type == Labels);
            kept.RemoveAll(block => block.Type == Labels);
            kept.AddRange(stack.Pages.Select((_, page) => metadata.ChannelOf(page).Name is { } name
                ? (Labels, Encoding.Unicode.GetBytes(name))
                : (Labels, labels.ElementAtOrDefault(page).Data ?? [])));
        }

        // ImageJ takes the table of a lone channel from the TIFF palette, and ignores these.
        bool hasTables = metadata.ChannelCount > 1 || (stack.IsWhole && OfType(Tables).Count > 0);
        stack.SetColorMaps(_ => !hasTables);
        if (hasTables && metadata.Channels.Any(channel => channel.LookupTable is not null))
        {
            kept.AddRange(metadata.Channels.Select(
                channel => (Tables, channel.LookupTable?.ToArray() ?? ImageChannel.Ramp(0, 0xFFFFFF))));
        }

        if (kept.Count > 0)
        {
            static long Code(string type) => TiffEntry.Unsigned(Encoding.Latin1.GetBytes(type), isBigEndian: true);
            var kinds = kept.ToLookup(block => block.Type, block => block.Data);
            var index = TiffEntry.Longs(
                [Code(Magic), .. kinds.SelectMany(kind => new[] { Code(kind.Key), kind.Count() })]);
            byte[][] parts = [index.Data, .. kinds.SelectMany(kind => kind)];
            stack.Pages[0][Lengths] = TiffEntry.Longs(parts.Select(part => (long)part.Length));
            stack.Pages[0][Contents] = new(TiffType.BYTE, [.. parts.SelectMany(part => part)]);
        }
    }

    private List<byte[]> OfType(string type) =>
        [.. blocks.Where(block => block.Type == type).Select(block => block.Data)];
}
