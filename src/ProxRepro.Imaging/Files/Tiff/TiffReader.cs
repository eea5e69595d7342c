using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>Finds the pages of a TIFF or BigTIFF file, and the stacks that its description makes of them.</summary>
internal static class TiffReader
{
    /// <summary>MetaMorph's tag, which has one value for each plane.</summary>
    private const TiffTag PlaneDistances = (TiffTag)33629;

    public static List<LazyPage> List(Stream stream)
    {
        var pages = TiffDirectory.Images(stream).ConvertAll(directory => new TiffPage(directory));
        string description = pages[0].Description;
        var described = OmeReader.Matches(description) ? OmeReader.Arrange(description, pages)
            : ImageJDescription.Matches(description) ? ImageJDescription.Arrange(pages)
            : pages is [var one] && one.Directory[PlaneDistances]?.Count is > 1 and var count ? Unlisted(one, count)
            : ShapedDescription.Arrange(pages);
        return described.ConvertAll(page => page.ToLazy());
    }

    /// <summary>The pages of a stack that lists only its first; the others follow it without a gap.</summary>
    public static List<TiffPage> Unlisted(TiffPage first, double count)
    {
        long step = new TiffSamples(first.Directory).UnlistedStep();
        return first.Directory[TiffTag.STRIPOFFSETS]?[0] + (count * step) <= first.Directory.Stream.Length
            ? [.. Enumerable.Range(0, FileChecks.PageCount(count)).Select(i => first with { Shift = i * step })]
            : throw FileChecks.Damaged($"it ends before the last of its {count} pages");
    }
}
