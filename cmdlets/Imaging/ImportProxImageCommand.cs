using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Reads an image, a stack or a matrix, with the values that the file stores.</summary>
/// <remarks>
/// <para>Reads PNG, JPEG, BMP, TIFF (ImageJ and OME too), FITS, PGM, PPM, .npy, and CSV or text matrices. Values are
/// never rescaled: a 16-bit image runs to 65535.</para>
/// <para>A grey image is rows × columns and a colour image is channels × rows × columns, without alpha. A .npy array
/// or a FITS cube keeps its shape; a complex array has twice the planes, the real and then the imaginary part of each.
/// A file of several pages gives one array for each, unless -Stack joins them.</para>
/// <para>Each array has the file's axes, voxel size, channels, optics and FITS header as Metadata, and its own place as
/// TimePoint and Channel. Export-ProxImage writes all that back.</para>
/// </remarks>
/// <example>
/// <para>Read an image and show its size and its top left pixel.</para>
/// <code>
/// $image = Import-ProxImage blurred.png
/// $image.Shape.ToString(), $image[0, 0]
/// </code>
/// </example>
/// <example>
/// <para>Write a stack of three slices, then read it as one array and show its calibration.</para>
/// <code>
/// $slice = Import-ProxImage blurred.png
/// $slice, $slice, $slice | Export-ProxImage cells.tif -VoxelSize 0.3, 0.1, 0.1 -Unit um
/// (Import-ProxImage cells.tif -Stack).Metadata
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "ProxImage", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NdArray))]
public sealed class ImportProxImageCommand : ImageFileCmdlet
{
    /// <summary>
    /// Gives a planes × rows × columns array for each channel and time point. The planes are the slices, or the time
    /// points if the file has no depth.
    /// </summary>
    [Parameter]
    public SwitchParameter Stack { get; set; }

    /// <summary>Reads only this channel of a hyperstack, counting from 1.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Channel { get; set; }

    /// <summary>Reads only this time point of a hyperstack, counting from 1.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? TimePoint { get; set; }

    /// <summary>
    /// The axis of a .npy array that is colour, counted as in NumPy; it is moved to the front. Give -1 or 2 for rows ×
    /// columns × 3, and 0 to keep the shape with no warning.
    /// </summary>
    [Parameter]
    [Alias("ChannelAxis")]
    [ValidateRange(-3, 2)]
    public int? ColorAxis { get; set; }

    /// <summary>
    /// The name or number of the FITS extension to read, where 0 is the primary. By default all images are read but
    /// errors, weights and masks.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Extension { get; set; }

    private protected override void Process()
    {
        foreach (string path in InputFiles())
        {
            ProcessItem(path, () => Read(path).ForEach(stack => WriteObject(ImportedArrays.Present(stack))));
        }
    }

    private List<PageStack> Read(string path)
    {
        using var file = ImageFile.Open(path, Extension);
        var all = file.Volumes();
        var volumes = all.FindAll(
            volume => volume.Channel + 1 == (Channel ?? volume.Channel + 1)
                && volume.TimePoint + 1 == (TimePoint ?? volume.TimePoint + 1));
        if (volumes.Count == 0)
        {
            throw new ArgumentException(
                $"The pages of '{path}' make {all.Max(each => each.Channel) + 1} channel(s) and "
                + $"{all.Max(each => each.TimePoint) + 1} time point(s). Choose among those; colours are planes.");
        }

        var wanted = volumes.SelectMany(volume => volume.Pages).ToHashSet();
        file.RequireRoom(wanted);
        var arrays = Stack
            ? volumes.GroupBy(each => (each.Metadata, each.Channel, each.Pages.Length > 1 ? each.Pages[0] : -1))
                .Select(group => group.SelectMany(volume => volume.Pages).ToArray())
            : file.Arrays().Select(pages => Array.FindAll(pages, wanted.Contains)).Where(pages => pages.Length > 0);
        return [.. arrays.Select(pages => Arrange(path, PageStack.Read(file, pages)))];
    }

    private PageStack Arrange(string path, PageStack stack)
    {
        var (page, shape) = (stack.Pages[0], stack.Pixels.Shape);
        if (stack.Pages.Length > 1 && shape.Planes > stack.Pages.Length)
        {
            throw new ArgumentException($"'{path}' has colour pages, which need a fourth axis. Leave out -Stack.");
        }

        if (ColorAxis is null && page is { Details.IsMatrix: true, LooksChannelsLast: true })
        {
            WriteWarning(
                $"'{path}' is {shape}, which operators take as {shape.Planes} planes. If its last axis is colour, "
                + "add -ColorAxis -1; if not, -ColorAxis 0 keeps the shape.");
        }

        int axis = ((ColorAxis ?? 0) + 3) % 3;
        if (axis == 0 || shape.Rank < 3 || !page.Details.IsMatrix)
        {
            return stack;
        }

        page = page.Details.ComplexRank is null
            ? page.WithChannelsFrom(axis, hasAlpha: false)
            : throw new ArgumentException($"'{path}' is complex. Move its axis with numpy.moveaxis instead.");
        return new(page.Pixels, [page]);
    }
}
