using System.Xml;
using System.Xml.Linq;
using static ProxRepro.Imaging.OmeImage;

namespace ProxRepro.Imaging;

/// <summary>Sorts the pages of an OME-TIFF into its images. Planes in other files are not looked for.</summary>
internal static class OmeReader
{
    private const int DeepestElement = 200;

    public static bool Matches(string description) => description.AsSpan().TrimStart("\uFEFF \r\n").StartsWith('<')
        && description.Contains("openmicroscopy.org", StringComparison.Ordinal);

    public static List<TiffPage> Arrange(string description, List<TiffPage> pages)
    {
        var free = pages.DistinctBy(page => page.Directory.Place).ToDictionary(page => page.Directory.Place);
        int places = pages[^1].Directory.Place + 1;
        var arranged = new List<TiffPage>();
        foreach (var image in Children(Parse(description), "Image").Select(element => new OmeImage(element)))
        {
            var entries = OwnEntries(image);
            if (entries.Count == 0 || !free.TryGetValue(Whole(entries[0], "IFD") ?? 0, out var first))
            {
                continue;
            }

            var metadata = image.ToMetadata(first.Samples);
            var planes = new SortedDictionary<int, TiffPage>();
            foreach (var (plane, place) in entries.SelectMany(entry => Planes(entry, metadata, places)))
            {
                if (!planes.ContainsKey(plane) && free.Remove(place, out var page))
                {
                    planes.Add(plane, page);
                }
            }

            TiffPage[] stack = [.. planes.Values];
            metadata = stack.Length == 0 ? metadata : Complete(metadata.ForPages([.. planes.Keys]), stack);
            int? bits = Whole(image.Pixels, "SignificantBits") is > 0 and var stated ? stated : null;
            arranged.AddRange(stack.Select(page => page with { Metadata = metadata, SignificantBits = bits }));
        }

        return [.. arranged, .. free.Values];
    }

    private static XElement Parse(string description)
    {
        XmlReader Open() => XmlReader.Create(new StringReader(description.TrimStart('\uFEFF', ' ', '\r', '\n')));
        try
        {
            // Copying an element recurses, so its depth is checked first.
            using XmlReader probe = Open(), reader = Open();
            while (probe.Read())
            {
                _ = probe.Depth <= DeepestElement ? 0 : throw new XmlException("It is nested too deeply.");
            }

            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw FileChecks.Damaged($"its OME description is not XML: {error.Message.TrimEnd('.')}", error);
        }
    }

    /// <summary>The TiffData elements that point into this file. Without any, the planes are the pages.</summary>
    private static List<XElement> OwnEntries(OmeImage image)
    {
        static string? File(XElement entry) => Children(entry, "UUID").FirstOrDefault()?.Value.Trim();
        var entries = Children(image.Pixels, "TiffData").DefaultIfEmpty(new("TiffData")).ToList();
        string? own = Text(image.Element.Parent, "UUID") ?? File(entries[0]);
        return image.Pixels is null ? [] : entries.FindAll(entry => (File(entry) ?? own) == own);
    }

    private static IEnumerable<(int Plane, int Place)> Planes(XElement entry, ImageMetadata metadata, int places)
    {
        int First(char axis) => (Whole(entry, $"First{axis}") ?? 0) is >= 0 and var at && at < metadata.Count(axis)
            ? at
            : throw FileChecks.Damaged("its OME description has a plane outside the stack");
        int plane = metadata.PageOf(First('T'), First('Z'), First('C'));
        int? place = Whole(entry, "IFD");
        int count = Whole(entry, "PlaneCount") ?? Whole(entry, "NumPlanes") ?? (place is null ? places : 1);
        return Enumerable.Range(0, Math.Clamp(count, 0, (int)Math.Min(places, metadata.PageCount - plane)))
            .Select(step => (plane + step, (place ?? 0) + step));
    }

    /// <summary>Adds what the tags say: the palettes, and the turn that makes the pages upright.</summary>
    private static ImageMetadata Complete(ImageMetadata metadata, TiffPage[] pages)
    {
        ImageChannel[] channels = [.. Enumerable.Range(0, metadata.ChannelCount).Select(channel =>
            pages[metadata.PageOf(0, 0, channel)].LookupTable is { } table
                ? metadata.Channel(channel) with { LookupTable = table }
                : metadata.Channel(channel))];
        metadata = metadata with { Channels = channels };
        return pages[0].IsTransposed
            ? metadata with { VoxelHeight = metadata.VoxelWidth, VoxelWidth = metadata.VoxelHeight }
            : metadata;
    }
}
