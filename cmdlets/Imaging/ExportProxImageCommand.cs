using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Writes an array as an image, a stack or a matrix.</summary>
/// <remarks>
/// <para>The extension chooses the format. .npy, .fits, .csv, .tsv and .txt keep every digit, .tif is 32-bit floating
/// point, and .png, .jpg, .bmp, .pgm and .ppm are 8-bit. Values are never rescaled: integers are rounded and clamped,
/// with a warning if the values do not suit the range.</para>
/// <para>An array from Import-ProxImage keeps its file's bit depth, alpha, resolution, axes, calibration and header,
/// as far as the format can hold them. -Like gives these to an array that was computed from it.</para>
/// <para>Like Export-Csv, it replaces an existing file. Several arrays from the pipeline become the pages of a
/// TIFF or FITS file.</para>
/// </remarks>
/// <example>
/// <para>Convert an 8-bit image to 16 bits.</para>
/// <code>(Import-ProxImage blurred.png) * 257 | Export-ProxImage deep.png -BitDepth 16</code>
/// </example>
/// <example>
/// <para>Halve a micrograph, and keep its calibration.</para>
/// <code>
/// $cells = Import-ProxImage a.tif -Stack
/// $cells * 0.5 | Export-ProxImage half.tif -Like $cells
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "ProxImage", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportProxImageCommand : ProxCmdlet
{
    private readonly List<NdArray> arrays = [];
    private string? fullPath;

    /// <summary>The file to write, named exactly. Its folder is created.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The array to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [ArrayArgument]
    public NdArray InputObject { get; set; } = null!;

    /// <summary>8 or 16 for unsigned integers, 32 or 64 for floating point.</summary>
    [Parameter]
    [ValidateSet("8", "16", "32", "64")]
    public int? BitDepth { get; set; }

    /// <summary>
    /// The arrays from Import-ProxImage whose metadata is written: one for all arrays, or one for each.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public NdArray[] Like { get; set; } = [];

    /// <summary>Writes planes as the slices of a stack, not as colours. Several arrays become its channels.</summary>
    [Parameter]
    public SwitchParameter Stack { get; set; }

    /// <summary>The depth, height and width of a voxel, or the height and width of a pixel, in -Unit.</summary>
    [Parameter]
    [ValidateCount(2, 3)]
    [ValidateRange(ValidateRangeKind.Positive)]
    public double[]? VoxelSize { get; set; }

    /// <summary>The unit of -VoxelSize, such as nm, um or mm.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    /// <summary>A name for each channel of the stack.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? ChannelName { get; set; }

    /// <summary>
    /// Writes a complex .npy array, whose real and imaginary parts are alternate planes. -BitDepth 32 makes complex64.
    /// </summary>
    [Parameter]
    public SwitchParameter Complex { get; set; }

    /// <summary>Refuses to replace an existing file.</summary>
    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        if (fullPath is { } path && ShouldProcess(path, "Write image"))
        {
            ProcessItem(path, () => Write(path));
        }
    }

    private protected override void Process()
    {
        fullPath ??= FullPath(Path);
        arrays.Add(InputObject);
    }

    private void Write(string path)
    {
        if (NoClobber && File.Exists(path))
        {
            throw new IOException($"'{path}' exists. Choose another name, or leave out -NoClobber.");
        }

        var target = OutputFormat.Of(path);
        if (Conflict(path, target) is { } conflict)
        {
            throw new ArgumentException(conflict);
        }

        var inputs = arrays.Select((array, index) => (array, Source: SourceOf(array, index))).ToList();
        var pages = Annotate(new ExportPlan(target, ParameterNames.FormatOf(BitDepth), Stack || Complex).Pages(inputs));
        ImageFile.WritePages(path, pages);
        if (!target.IsMatrix && inputs.Exists(input => input.Source?[0].Alpha is not null) && pages[0].Alpha is null)
        {
            WriteWarning($"'{path}' is written without the alpha of its source. Use .png or .tif to keep it.");
        }

        if (pages.Select(LossIn).FirstOrDefault(text => text is not null) is { } loss)
        {
            WriteWarning($"'{path}': {ParameterNames.Translate(loss)}");
        }
    }

    /// <summary>Null unless rounding and clamping would ruin a page, rather than trim an overshoot.</summary>
    private static string? LossIn(StoredImage page)
    {
        var clipping = new OutputClipping(page.Format);
        clipping.Add(page.Pixels.AsSpan());
        return clipping.Find(noise: null, isConverted: true) is (var message, true) ? message : null;
    }

    private string? Conflict(string path, OutputFormat target) =>
        (VoxelSize is null) != (Unit is null) ? "-VoxelSize and -Unit go together, as in -VoxelSize 0.1, 0.1 -Unit um."
        : (target.IsMatrix && VoxelSize is not null) || (target.Stream is null && ChannelName is not null)
            ? $"'{path}' has no place for a calibration or channel names. Use .tif."
        : Like.Length > 1 && Like.Length != arrays.Count
            ? $"-Like has {Like.Length} arrays, for {arrays.Count} to write. Give one, or one for each."
        : !Complex ? null
        : !path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase) || BitDepth < 32
            ? "-Complex writes floating-point .npy files. Name one, with a bit depth of 32 or 64."
        : arrays[0].Shape.Planes % 2 == 1
            ? $"-Complex needs a real and an imaginary part for each plane, but the array is {arrays[0].Shape}."
        : null;

    private StoredImage[]? SourceOf(NdArray array, int index)
    {
        var model = Like.Length == 0 ? array : Like[Math.Min(index, Like.Length - 1)];
        var source = ImportedArrays.SourceOf(model);
        return source is null && Like.Length > 0
            ? throw new ArgumentException("-Like needs an array just as Import-ProxImage gave it, not a sum or copy.")
            : (model.Shape.Rows, model.Shape.Columns) != (array.Shape.Rows, array.Shape.Columns)
            ? throw new ArgumentException(
                $"The array is {array.Shape} and -Like is {model.Shape}. For another size, use -VoxelSize.")
            : source;
    }

    /// <summary>Applies the parameters that override what the sources say.</summary>
    private List<StoredImage> Annotate(List<StoredImage> pages)
    {
        if (Complex)
        {
            int rank = pages[0].Details.ComplexRank ?? 2;
            return pages.ConvertAll(page => page with { Details = page.Details with { ComplexRank = rank } });
        }

        if (VoxelSize is null && ChannelName is null)
        {
            return pages;
        }

        // Pages of several files, or of none, are the channels that are named, and otherwise slices.
        var metadata = pages.TrueForAll(page => page.Metadata == pages[0].Metadata)
            ? pages[0].Metadata.ForPages([.. pages.Select(page => page.Details.Index)])
            : pages[0].Metadata.ForPages(pages.Count);
        if (ChannelName is not null)
        {
            metadata = !Stack && pages[0].Metadata.PageCount == 1 && ChannelName.Length == pages.Count
                ? metadata with { Slices = 1, ChannelCount = pages.Count }
                : metadata;
            ImageChannel[] named = [.. ChannelName.Select((name, i) => metadata.Channel(i) with { Name = name })];
            metadata = named.Length == metadata.ChannelCount
                ? metadata with { Channels = named }
                : throw new ArgumentException(
                    $"There are {named.Length} names for {metadata.ChannelCount} channel(s). Pipe one array for each.");
        }

        if (VoxelSize is [.. var depth, var height, var width])
        {
            double? converted = metadata.Nanometres.Depth / Units.Nanometres(Unit);
            metadata = metadata with
            {
                VoxelDepth = depth is [var given] ? given : converted,
                VoxelHeight = height,
                VoxelWidth = width,
                Unit = Unit,
            };
        }

        return pages.ConvertAll(
            page => page with { Metadata = metadata, Details = page.Details with { Index = null } });
    }
}
