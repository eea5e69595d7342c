using BitMiracle.LibTiff.Classic;
using TiffSampleFormat = BitMiracle.LibTiff.Classic.SampleFormat;

namespace ProxRepro.Imaging;

/// <summary>
/// Writes uncompressed TIFF, which every program can open. The pixels of all pages lie end to end, since ImageJ reads
/// a stack from its first offset alone, and the directories follow. So no page is needed once it has been added.
/// </summary>
internal sealed class TiffWriter(Stream stream, bool asOme)
{
    private readonly SortedList<int, (TiffTags Tags, PageLayout Layout, ImageMetadata Metadata, int? Index)> pages = [];

    public static void Write(
        Stream stream, IEnumerable<(int Index, StoredImage Page)> pages, bool asOme, long classicLimit = uint.MaxValue)
    {
        var writer = new TiffWriter(stream, asOme);
        foreach (var (place, page) in pages)
        {
            writer.Add(place, page);
        }

        writer.Finish(classicLimit);
    }

    /// <summary>Writes the directories, once all pages are there.</summary>
    public void Finish(long classicLimit = uint.MaxValue)
    {
        Describe();
        TiffTags.Finish(stream, [.. pages.Values.Select(page => page.Tags)], classicLimit);
    }

    /// <summary>Writes a page at its place. Pages that come out of order must all have one layout.</summary>
    public void Add(int place, StoredImage page)
    {
        bool isNext = place == pages.Count && (place == 0 || pages.Keys[^1] == place - 1);
        if (place < 0 || pages.ContainsKey(place)
            || (!isNext && pages.Count > 0 && pages.Values[0].Layout != page.Layout))
        {
            throw new ArgumentException($"Page {place + 1} comes twice, or does not have the size of the others.");
        }

        long size = (long)page.RowBytes * page.Rows;
        long start = isNext ? Math.Max(stream.Length, TiffTags.HeaderBytes) : TiffTags.HeaderBytes + (place * size);
        var details = page.Details;
        bool isRgb = page.Channels >= 3 && (details.IsRgb ?? page.Channels == 3);
        bool minIsWhite = details.MinIsWhite && !isRgb && !asOme && !SaysMoreThanTags(page.Metadata);
        var tags = ToTags(page, isRgb ? Photometric.RGB : minIsWhite ? Photometric.MINISWHITE : Photometric.MINISBLACK);
        int strips = page.Layout.IsPlanar ? page.SamplesPerPixel : 1;
        tags.SetStrips(start, size / strips, strips);
        pages.Add(place, (tags, page.Layout, page.Metadata, details.Index));

        page = details.PremultipliedAlpha && page.Alpha is not null
            ? TiffPage.WithOpacity(page, (color, opacity) => color * opacity)
            : page;
        page = minIsWhite ? TiffPage.Negative(page) : page;
        stream.Position = start;
        foreach (byte[] row in page.Layout.IsPlanar ? page.EncodePlanes() : page.EncodeRows())
        {
            page.Format.Reorder(row, fileIsBigEndian: false);
            stream.Write(row);
        }
    }

    /// <summary>Adds the plainest description that holds all the metadata.</summary>
    private void Describe()
    {
        if (pages.Count == 0 || pages.Keys[^1] != pages.Count - 1)
        {
            throw new ArgumentException("Some pages of the stack are missing.");
        }

        var all = pages.Values.ToArray();
        var stacks = PageReader.Runs(
            all, (first, next) => (first.Layout, first.Metadata) == (next.Layout, next.Metadata))
            .Select(run => all.AsSpan(run.Start, run.Count).ToArray())
            .Select(run =>
            {
                var (_, layout, whole, _) = run[0];
                var metadata = whole.ForPages([.. run.Select(page => page.Index)]);
                return new TiffStack(metadata, metadata == whole, [.. run.Select(page => page.Tags)], layout);
            })
            .ToList();
        bool needsDescription = asOme || all.Any(page => SaysMoreThanTags(page.Metadata));
        bool suitsImageJ = !asOme && stacks is [var stack] && ImageJDescription.Suits(stack);
        stacks.ForEach(ShapedDescription.Write);
        if (needsDescription && !suitsImageJ && stacks.TrueForAll(each => OmeWriter.TypeOf(each.Layout) is not null))
        {
            OmeWriter.Write(stacks);
        }
        else if (needsDescription)
        {
            ImageJDescription.Write(!asOme && stacks is [var only] ? only : throw new ArgumentException(
                "OME-TIFF cannot hold 64-bit integers or 16-bit floats. Ask for another bit depth."));
        }
    }

    private static bool SaysMoreThanTags(ImageMetadata metadata) => metadata.Source is ImageJDescription or OmeImage
        || (metadata.PageCount > 1 && metadata.Source is null) || metadata.Channels.Count > 0
        || (metadata.VoxelWidth ?? metadata.VoxelHeight ?? metadata.VoxelDepth ?? metadata.TimeStep
            ?? metadata.NumericalAperture ?? metadata.RefractiveIndex) is not null;

    private static TiffTags ToTags(StoredImage page, Photometric colors)
    {
        var (details, format, samples) = (page.Details, page.Format, page.SamplesPerPixel);
        var tags = new TiffTags();
        foreach (var (tag, entry) in details.Carried as TiffTags ?? [])
        {
            tags[tag] = entry;
        }

        TiffEntry ForAllSamples(double value) => TiffEntry.Shorts(Enumerable.Repeat((long)value, samples));
        tags.SetLayout(page.Rows, page.Columns, samples, format.Bits, Compression.NONE, colors);
        tags[TiffTag.SOFTWARE] = TiffEntry.Of(TiffPage.Software);
        tags[TiffTag.PLANARCONFIG] = TiffEntry.Shorts(page.Layout.IsPlanar ? 2 : 1);
        tags[TiffTag.SAMPLEFORMAT] = ForAllSamples((int)(format.Kind switch
        {
            SampleKind.UnsignedInteger => TiffSampleFormat.UINT,
            SampleKind.SignedInteger => TiffSampleFormat.INT,
            _ => TiffSampleFormat.IEEEFP,
        }));

        var alpha = details.PremultipliedAlpha ? ExtraSample.ASSOCALPHA : ExtraSample.UNASSALPHA;
        long[] extras = [.. page.StoredOrder.Skip(colors == Photometric.RGB ? 3 : 1)
            .Select(channel => channel == page.Channels ? (long)alpha : 0)];
        (TiffTag Tag, TiffEntry? Entry)[] optional =
        [
            (TiffTag.EXTRASAMPLES, extras.Length > 0 ? TiffEntry.Shorts(extras) : null),
            (TiffTag.MAXSAMPLEVALUE, format.IsNarrowed && format.Bits <= 16 ? ForAllSamples(format.Maximum) : null),
            (TiffTag.ICCPROFILE, details.ColorProfile is { } profile ? new(TiffType.UNDEFINED, profile) : null),
        ];
        foreach (var (tag, entry) in optional.Where(each => each.Entry is not null))
        {
            tags[tag] = entry!;
        }

        return ExifTags.Describe(page, tags);
    }
}
