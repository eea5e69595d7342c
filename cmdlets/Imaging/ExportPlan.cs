using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Makes the pages of a file from arrays and the pages that they were imported from.</summary>
/// <param name="Target">What the file can hold.</param>
/// <param name="Format">The format that was asked for, if any.</param>
/// <param name="AsStack">Planes are slices, even where they could be colours.</param>
internal sealed record ExportPlan(OutputFormat Target, SampleFormat? Format, bool AsStack)
{
    public List<StoredImage> Pages(IEnumerable<(NdArray Array, StoredImage[]? Source)> inputs)
    {
        var groups = inputs.Select(input => Split(input.Array, input.Source)).ToList();
        var pages = groups.SelectMany(group => group).ToList();
        pages = groups.TrueForAll(group => group.Length > 1) ? Interleave(groups, pages) : pages;
        bool keepsFormats = Format is null && !Target.IsMatrix && pages.TrueForAll(SuitsItsFormat);
        return [.. pages.Select(page => keepsFormats ? page : page.In(Format ?? Target.Default))
            .Select(page => AsStack ? page : page.WithChannelsFirst())];
    }

    /// <summary>Volumes from one file go back to their places, and others become the channels of a new stack.</summary>
    private static List<StoredImage> Interleave(List<StoredImage[]> volumes, List<StoredImage> pages)
    {
        if (pages.TrueForAll(page => page.Details.Index is not null)
            && pages.DistinctBy(page => (page.Metadata, page.Details.Index)).Count() == pages.Count)
        {
            return [.. pages.GroupBy(page => page.Metadata)
                .SelectMany(stack => stack.OrderBy(page => page.Details.Index))];
        }

        if (volumes.DistinctBy(volume => (volume.Length, volume[0].Pixels.Shape)).Count() > 1)
        {
            throw new ArgumentException("The channels of a stack must have one shape. Write each to its own file.");
        }

        ImageChannel[] channels = [.. volumes.Select(volume => volume[0]).Select(
            page => page.Metadata.ChannelOf(page.Details.Index ?? 0))];
        var metadata = pages[0].Metadata with
        {
            TimePoints = 1,
            Slices = volumes[0].Length,
            ChannelCount = volumes.Count,
            Order = "TZC",
            Channels = channels.All(channel => channel == new ImageChannel()) ? [] : channels,
            Source = null,
        };
        return [.. from slice in Enumerable.Range(0, metadata.Slices)
                   from page in volumes.Select(volume => volume[slice])
                   select page with { Metadata = metadata, Details = page.Details with { Index = null } }];
    }

    private StoredImage[] Split(NdArray array, StoredImage[]? source)
    {
        var shape = array.Shape;
        source ??= [new(array, Target.Default) { Details = new() { IsMatrix = true } }];
        if (Target.IsMatrix || !(AsStack || (source.Length > 1 && Target.HoldsPages)))
        {
            var page = source[0] with { Pixels = array };
            bool keepsAlpha = source.Length == 1 && !Target.IsMatrix && Target.Holds(page.In(Target.Default));
            var details = source.Length > 1 ? page.Details with { IsRgb = null } : page.Details;
            return [page with { Alpha = keepsAlpha ? page.Alpha : null, Details = details }];
        }

        var stray = source[0] with { Alpha = null, Details = source[0].Details with { Index = null } };
        var models = source.Length == shape.Planes ? source : Enumerable.Repeat(stray, shape.Planes);
        var size = new Shape(shape.Rows, shape.Columns);
        return [.. models.Select((page, plane) => page with { Pixels = new NdArray(size, array.Plane(plane)) })];
    }

    /// <summary>Integers are kept if they hold the values, or are deeper than the file's default.</summary>
    private bool SuitsItsFormat(StoredImage page)
    {
        bool isExact = true;
        foreach (double value in page.Pixels.AsSpan())
        {
            isExact &= !page.Format.IsInteger || page.Format.Quantize(value) == value;
        }

        return !page.Details.IsMatrix && Target.Holds(page)
            && (isExact || (Target.Default.IsInteger && page.Format.Bits > Target.Default.Bits));
    }
}
