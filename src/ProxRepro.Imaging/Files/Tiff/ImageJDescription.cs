using System.Globalization;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>ImageJ's lines of key=value, which make a hyperstack of the pages and calibrate it.</summary>
internal sealed partial class ImageJDescription(OrderedDictionary<string, string> entries, ImageJBlocks blocks)
{
    private OrderedDictionary<string, string> Entries => entries;

    private ImageJBlocks Blocks => blocks;

    public static bool Matches(string description) => description.StartsWith("ImageJ=", StringComparison.Ordinal)
        || description.StartsWith("SCIFIO=", StringComparison.Ordinal);

    public static List<TiffPage> Arrange(List<TiffPage> pages)
    {
        var first = pages[0];
        var entries = new OrderedDictionary<string, string>();
        foreach (string[] pair in first.Description.Split('\n').Select(line => line.Split('=', 2)))
        {
            if (pair is [var key, var value])
            {
                entries[key.Trim()] = Escape().Replace(
                    value.Trim(), code => $"{(char)Convert.ToUInt16(code.Groups[1].Value, 16)}");
            }
        }

        var source = new ImageJDescription(entries, ImageJBlocks.Read(first.Directory));
        int declared = source.Count("images");
        pages = declared <= pages.Count ? pages
            : pages.Count == 1 ? TiffReader.Unlisted(first, declared)
            : throw FileChecks.Damaged($"it is an ImageJ stack of {declared} pages, and has {pages.Count}");
        var metadata = source.ToMetadata(first, pages.Count);
        return pages.ConvertAll(page => page with { Metadata = metadata });
    }

    /// <summary>Whether ImageJ's own format holds all that is known of a stack.</summary>
    public static bool Suits(TiffStack stack)
    {
        bool isNative = (stack.Layout.Samples, stack.Layout.Kind, stack.Layout.Bits)
            is (1 or 3, SampleKind.UnsignedInteger, 8) or (1, not SampleKind.FloatingPoint, 16)
            or (1, SampleKind.FloatingPoint, 32);
        return stack.Metadata.Source is not OmeImage && !stack.HasOptics
            && (stack.Metadata.Source is ImageJDescription || (isNative && !stack.Layout.IsPlanar))
            && IsInOrder(stack.Metadata);
    }

    public static void Write(TiffStack stack)
    {
        var metadata = stack.Metadata;
        var source = metadata.Source as ImageJDescription ?? new([], new([]));
        var entries = new OrderedDictionary<string, string> { ["ImageJ"] = source.Text("ImageJ") ?? "1.11a" };
        void Add(string key, object? value) => entries[key] = Invariant($"{value}");
        static int? Several(int count) => count > 1 ? count : null;

        Add("images", stack.Pages.Length);
        Add("channels", Several(metadata.ChannelCount));
        Add("slices", Several(metadata.Slices));
        Add("frames", Several(metadata.TimePoints));
        Add("order", IsInOrder(metadata) ? null : string.Concat(metadata.Order.Reverse()).ToLowerInvariant());
        Add("hyperstack", "TZC".Count(axis => metadata.Count(axis) > 1) > 1 ? "true" : source.Text("hyperstack"));
        bool isColored = metadata.Channels.Any(channel => channel.LookupTable is not null);
        Add("mode", source.Text("mode") ?? (metadata.ChannelCount == 1 ? null : isColored ? "composite" : "grayscale"));
        Add("unit", metadata.Unit);
        Add("yunit", source.Scale("yunit", metadata.Unit) is null ? null : source.Text("yunit"));
        Add("zunit", source.Scale("zunit", metadata.Unit) is null ? null : source.Text("zunit"));
        Add("spacing", metadata.VoxelDepth / (source.Scale("zunit", metadata.Unit) ?? 1));
        double? interval = metadata.TimeStep / Units.Seconds(source.Text("tunit"));
        Add("finterval", interval ?? (object?)source.Text("finterval"));
        foreach (var (key, value) in source.Entries)
        {
            entries.TryAdd(key, value);
        }

        string text = string.Concat(entries.Where(entry => entry.Value.Length > 0).Select(
            entry => $"{entry.Key}={Unprintable().Replace(entry.Value, letter => $"\\u{(int)letter.Value[0]:X4}")}\n"));
        stack.Pages[0][TiffTag.IMAGEDESCRIPTION] = TiffEntry.Of(text);
        source.Blocks.Write(stack);
        if ((metadata.VoxelWidth ?? metadata.VoxelHeight) is { } width)
        {
            double height = (metadata.VoxelHeight ?? width) / (source.Scale("yunit", metadata.Unit) ?? 1);
            double? unit = Units.Nanometres(metadata.Unit) is (Units.Inch or Units.Centimetre) and var own ? own : null;
            Array.ForEach(stack.Pages, tags => tags.SetResolution(new(1 / width, 1 / height, unit)));
        }
    }

    private static bool IsInOrder(ImageMetadata metadata) => metadata.Order.Where(axis => metadata.Count(axis) > 1)
        .SequenceEqual("TZC".Where(axis => metadata.Count(axis) > 1));

    [GeneratedRegex(@"\\u([0-9A-Fa-f]{4})")]
    private static partial Regex Escape();

    [GeneratedRegex("[^ -~]")]
    private static partial Regex Unprintable();

    private string? Text(string key) => entries.GetValueOrDefault(key) is { Length: > 0 } text ? text : null;

    private int Count(string key) =>
        int.TryParse(Text(key), CultureInfo.InvariantCulture, out int count) ? Math.Max(count, 1) : 1;

    /// <summary>The unit of the second or third axis in terms of the first's, if both are lengths.</summary>
    private double? Scale(string key, string? unit) => Units.Nanometres(Text(key)) / Units.Nanometres(unit);

    private ImageMetadata ToMetadata(TiffPage first, int pages)
    {
        string? unit = Text("unit");
        string order = string.Concat((Text("order") ?? "").ToUpperInvariant().Reverse());
        double? Size(TiffTag tag) => unit is null ? null : Units.Positive(1 / first.Directory[tag]?[0]);
        double? across = Size(TiffTag.XRESOLUTION), down = Size(TiffTag.YRESOLUTION) * (Scale("yunit", unit) ?? 1);
        var metadata = new ImageMetadata
        {
            TimePoints = Count("frames"),
            Slices = Count("slices"),
            ChannelCount = Count("channels"),
            Order = string.Concat(order.Order()) == "CTZ" ? order : "TZC",
            VoxelWidth = first.IsTransposed ? down : across,
            VoxelHeight = first.IsTransposed ? across : down,
            VoxelDepth = Units.Positive(Units.Positive(Text("spacing")?.TrimStart('-')) * (Scale("zunit", unit) ?? 1)),
            Unit = unit,
            TimeStep = Units.Positive(Units.Positive(Text("finterval")) * Units.Seconds(Text("tunit"))),
            Source = this,
        };

        // ImageJ counts the samples of a deep colour page as channels, though they are not pages.
        bool countsSamples = metadata.PageCount == (double)pages * first.Samples
            && metadata.ChannelCount == first.Samples;
        metadata = (countsSamples ? metadata with { ChannelCount = 1 } : metadata).ForPages(pages);
        return metadata with { Channels = blocks.Channels(metadata, first.LookupTable) };
    }
}
