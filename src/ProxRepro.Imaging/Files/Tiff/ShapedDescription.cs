using System.Text.Json;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>tifffile's description of an array: its shape, and perhaps its axes, as JSON on its first page.</summary>
internal sealed partial class ShapedDescription(string text, double[] shape)
{
    private string Text => text;

    private double[] Extents => shape;

    private double Length => shape.Aggregate(1.0, (product, extent) => product * extent);

    private static bool Matches(string description) => description.StartsWith('{') && ShapeEntry().IsMatch(description);

    public static List<TiffPage> Arrange(List<TiffPage> pages)
    {
        var arranged = new List<TiffPage>();
        for (int next = 0; next < pages.Count;)
        {
            var first = pages[next];
            var (source, axes, isTruncated) = Parse(first.Description);
            double count = source?.Length / (first.Directory.Area * first.Samples) ?? 0;
            if (count < 2 || !double.IsInteger(count) || (!isTruncated && count > pages.Count - next))
            {
                // A lone page carries its description as a note, and so does one that it no longer fits.
                arranged.Add(pages[next++]);
                continue;
            }

            var stack = isTruncated ? TiffReader.Unlisted(first, count) : pages.GetRange(next, (int)count);
            var metadata = source!.ToMetadata(axes, stack.Count);
            arranged.AddRange(stack.Select(page => page with { Metadata = metadata }));
            next += isTruncated ? 1 : stack.Count;
        }

        return arranged;
    }

    /// <summary>Gives a stack its description back, and removes any that is no longer true.</summary>
    public static void Write(TiffStack stack)
    {
        var (rows, columns, samples, _, _, _) = stack.Layout;
        bool Fits(ShapedDescription? source, int pages) => source?.Length == (double)pages * rows * columns * samples
            && source.Extents.AsSpan().IndexOf([rows, columns]) >= 0;
        foreach (var tags in stack.Pages)
        {
            if (tags.GetValueOrDefault(TiffTag.IMAGEDESCRIPTION)?.Text is { } note && Matches(note)
                && !Fits(Parse(note).Source, 1))
            {
                tags.Remove(TiffTag.IMAGEDESCRIPTION);
            }
        }

        if (stack.Metadata.Source is ShapedDescription whole && Fits(whole, stack.Pages.Length))
        {
            stack.Pages[0][TiffTag.IMAGEDESCRIPTION] = TiffEntry.Of(whole.Text);
        }
    }

    private static (ShapedDescription? Source, string Axes, bool IsTruncated) Parse(string description)
    {
        try
        {
            using var json = JsonDocument.Parse(Matches(description) ? description : "{}");
            var root = json.RootElement;
            double[]? lengths = root.TryGetProperty("shape", out var extents)
                ? [.. extents.EnumerateArray().Select(extent => extent.GetUInt32())]
                : null;
            return (
                lengths is null ? null : new(TruncatedEntry().Replace(description, ""), lengths),
                root.TryGetProperty("axes", out var axes) ? axes.ToString() : "",
                TruncatedEntry().IsMatch(description));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return (null, "", false);
        }
    }

    [GeneratedRegex("""
        "shape"\s*:\s*\[
        """)]
    private static partial Regex ShapeEntry();

    [GeneratedRegex("""
        "truncated": ?true, ?|, ?"truncated": ?true(?=\})
        """)]
    private static partial Regex TruncatedEntry();

    private ImageMetadata ToMetadata(string axes, int pages)
    {
        string order = string.Concat(axes.TakeWhile(axis => axis is 'T' or 'Z' or 'C').Take(shape.Length).Distinct());
        int Count(char axis) => order.IndexOf(axis) is >= 0 and var at ? (int)shape[at] : 1;
        var named = new ImageMetadata
        {
            TimePoints = Count('T'),
            Slices = Count('Z'),
            ChannelCount = Count('C'),
            Order = string.Concat("TZC".Except(order)) + order,
            Source = this,
        };

        // Of several axes with no names, the last is taken as depth, so that a stack is NumPy's a[i].
        double product = 1;
        double[] leading = [.. shape.TakeWhile(extent => (product *= extent) <= pages).Where(extent => extent > 1)];
        return named.PageCount == pages ? named
            : leading is [_, .., var depth] && pages % depth == 0
            ? new() { TimePoints = pages / (int)depth, Slices = (int)depth, Source = this }
            : new() { Source = this };
    }
}
