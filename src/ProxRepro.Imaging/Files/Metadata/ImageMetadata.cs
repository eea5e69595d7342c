namespace ProxRepro.Imaging;

/// <summary>
/// The axes, calibration and optics that the pages of a stack share. Where a file names no axes, all counts are 1.
/// </summary>
public sealed record ImageMetadata
{
    /// <summary>The number of pages along the time axis.</summary>
    public int TimePoints { get; init; } = 1;

    /// <summary>The number of pages along the depth axis.</summary>
    public int Slices { get; init; } = 1;

    /// <summary>The number of pages along the channel axis. The colours within a page do not count.</summary>
    public int ChannelCount { get; init; } = 1;

    /// <summary>The axes T, Z and C in the order of the pages, slowest first.</summary>
    public string Order { get; init; } = "TZC";

    /// <summary>The distance between slices, in <see cref="Unit"/>.</summary>
    public double? VoxelDepth { get; init; }

    /// <summary>The distance between rows, in <see cref="Unit"/>.</summary>
    public double? VoxelHeight { get; init; }

    /// <summary>The distance between columns, in <see cref="Unit"/>.</summary>
    public double? VoxelWidth { get; init; }

    /// <summary>The unit of the voxel size, as the file spells it.</summary>
    public string? Unit { get; init; }

    /// <summary>The seconds between time points.</summary>
    public double? TimeStep { get; init; }

    /// <summary>One entry for each channel, or none.</summary>
    public IReadOnlyList<ImageChannel> Channels { get; init; } = [];

    /// <summary>The objective's numerical aperture.</summary>
    public double? NumericalAperture { get; init; }

    /// <summary>The refractive index of the immersion medium.</summary>
    public double? RefractiveIndex { get; init; }

    /// <summary>The cards of a FITS header, without END.</summary>
    public IReadOnlyList<string> Header { get; init; } = [];

    /// <summary>The description that this was read from. Its writer keeps what the properties do not cover.</summary>
    internal object? Source { get; init; }

    internal double PageCount => (double)TimePoints * Slices * ChannelCount;

    /// <summary>The voxel size in nanometres, each null unless it is stated in a unit of length.</summary>
    internal (double? Depth, double? Height, double? Width) Nanometres =>
        Units.Nanometres(Unit) is var unit ? (VoxelDepth * unit, VoxelHeight * unit, VoxelWidth * unit) : default;

    /// <summary>The same as an array.</summary>
    internal double?[] VoxelNanometres => [Nanometres.Depth, Nanometres.Height, Nanometres.Width];

    /// <summary>The page of a time point, slice and channel, all counted from 0.</summary>
    public int PageOf(int timePoint, int slice, int channel) => Order.Aggregate(
        0, (page, axis) => (page * Count(axis)) + axis switch { 'T' => timePoint, 'Z' => slice, _ => channel });

    /// <summary>This with another depth, height and width of a voxel, which are given in nanometres.</summary>
    internal ImageMetadata WithVoxelNanometres(double?[] size) => this with
    {
        VoxelDepth = size[0] / 1000,
        VoxelHeight = size[1] / 1000,
        VoxelWidth = size[2] / 1000,
        Unit = size.All(each => each is null) ? null : "um",
    };

    internal int Count(char axis) => axis switch { 'T' => TimePoints, 'Z' => Slices, _ => ChannelCount };

    /// <summary>Where a page lies along one axis.</summary>
    internal int Coordinate(int page, char axis) =>
        page / Order.SkipWhile(slower => slower != axis).Skip(1).Aggregate(1, (step, next) => step * Count(next))
        % Count(axis);

    internal ImageChannel Channel(int index) => Channels.ElementAtOrDefault(index) ?? new();

    internal ImageChannel ChannelOf(int page) => Channel(Coordinate(page, 'C'));

    /// <summary>This if its axes make up so many pages, and otherwise a pile of slices with its calibration.</summary>
    internal ImageMetadata ForPages(int count) => PageCount == count ? this : Pile(count);

    /// <summary>What is true of some pages: a smaller stack if they form one in order, and otherwise a pile.</summary>
    internal ImageMetadata ForPages(IReadOnlyList<int?> pages)
    {
        if (pages.Any(page => page is null || page >= PageCount) || pages.Distinct().Count() < pages.Count
            || (pages.Count == PageCount && pages.Index().All(page => page.Item == page.Index)))
        {
            return ForPages(pages.Count);
        }

        int[] Along(char axis) => [.. pages.Select(page => Coordinate(page!.Value, axis)).Distinct()];
        static int? Step(int[] at) => at.Length == 1 ? 1
            : at.Zip(at[1..], (a, b) => Math.Abs(b - a)).Distinct().ToList() is [var step] ? step : null;
        int[] times = Along('T'), slices = Along('Z'), channels = Along('C');
        var part = this with
        {
            TimePoints = times.Length,
            Slices = slices.Length,
            ChannelCount = channels.Length,
            Channels = Channels.Count == 0 ? [] : [.. channels.Select(Channel)],
            VoxelDepth = VoxelDepth * Step(slices),
            TimeStep = TimeStep * Step(times),
        };
        bool isStack = part.PageCount == pages.Count && pages.Index().All(page => page.Item == PageOf(
            times[part.Coordinate(page.Index, 'T')],
            slices[part.Coordinate(page.Index, 'Z')],
            channels[part.Coordinate(page.Index, 'C')]));
        return isStack ? part : Pile(pages.Count) with { VoxelDepth = null };
    }

    internal void Validate()
    {
        double?[] sizes = [VoxelDepth, VoxelHeight, VoxelWidth, TimeStep, TimePoints, Slices, ChannelCount];
        string? remedy = string.Concat(Order.Order()) != "CTZ" ? "an order of the three letters T, Z and C"
            : sizes.Any(size => size is not (null or (> 0 and < double.PositiveInfinity))) ? "positive sizes and counts"
            : Channels.Any(each => each.LookupTable is { Count: not 3 * ImageChannel.Levels }) ? "tables of 768 bytes"
            : null;
        if (remedy is not null)
        {
            throw new ArgumentException($"The metadata cannot be written. Give it {remedy}.");
        }
    }

    private ImageMetadata Pile(int count) =>
        this with { TimePoints = 1, Slices = count, ChannelCount = 1, Channels = ChannelCount == 1 ? Channels : [] };
}
