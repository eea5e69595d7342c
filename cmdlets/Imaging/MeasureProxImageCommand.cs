using System.Management.Automation;
using System.Numerics.Tensors;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Measures the PSNR and SSIM of images against a reference.</summary>
/// <remarks>
/// <para>Both figures are those of scikit-image with its defaults, over all pages and all channels but alpha. When
/// the two are integer images of different depths, the image is first scaled to the reference's range. A 16-bit file
/// whose values stay within the other's 12 bits is taken to be in the same units.</para>
/// </remarks>
/// <example>
/// <para>Measure what a blur has cost.</para>
/// <code>Measure-ProxImage blurred.png -Reference sharp-original.png</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "ProxImage", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ImageQuality))]
public sealed class MeasureProxImageCommand : ImageFileCmdlet
{
    private StoredImage? reference;

    /// <summary>An array to measure.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public NdArray? InputObject { get; set; }

    /// <summary>The true image: a file or an array.</summary>
    [Parameter(Mandatory = true, Position = 1)]
    public object Reference { get; set; } = "";

    /// <summary>
    /// The range of the values. By default it is what a file of up to 16 bits declares, such as 4095 for 12, and
    /// otherwise the reference's greatest value minus its least.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public double? Peak { get; set; }

    private protected override void Process()
    {
        var truth = reference ??= Read(Reference);
        if (InputObject is not null && ParameterSetName == nameof(InputObject))
        {
            WriteObject(Measure(null, new StoredImage(InputObject, SampleFormat.DoublePrecision), truth));
            return;
        }

        foreach (string path in InputFiles())
        {
            ProcessItem(path, () => WriteObject(Measure(path, Read(path), truth)));
        }
    }

    private static double? NominalRange(StoredImage image) =>
        image.Format is { IsInteger: true, Bits: <= 16 } format ? format.Maximum - format.Minimum : null;

    /// <summary>An array, or all the pages of a file as one.</summary>
    private StoredImage Read(object argument)
    {
        argument = PSObject.AsPSObject(argument).BaseObject;
        if (argument is not (string or FileSystemInfo))
        {
            return ReadArgument(argument).Image;
        }

        using var file = ImageFile.Open(FullPath((argument as FileSystemInfo)?.FullName ?? (string)argument));
        return PageStack.Read(file, [.. Enumerable.Range(0, file.Count)]).Pages.MaxBy(page => page.Format.Maximum)!;
    }

    private ImageQuality Measure(string? path, StoredImage image, StoredImage truth)
    {
        var (pixels, expected) = (image.WithChannelsFirst().Pixels, truth.WithChannelsFirst().Pixels);
        if (pixels.Shape != expected.Shape)
        {
            throw new ArgumentException(
                $"{(path is null ? "The array" : $"'{path}'")} is {pixels.Shape}, but the reference is "
                + $"{expected.Shape}. Give them the same size and channels.");
        }

        if (image.Format.Bits == truth.Format.Bits)
        {
            (image, truth) = (image.WithMaximum(NominalRange(truth)), truth.WithMaximum(NominalRange(image)));
        }

        pixels = NominalRange(truth) / NominalRange(image) is { } scale and not 1 ? pixels * scale : pixels;
        double peak = Peak ?? NominalRange(truth) ?? NominalRange(image)
            ?? (TensorPrimitives.Max<double>(expected.AsSpan()) - TensorPrimitives.Min<double>(expected.AsSpan()));
        double ssim = Math.Min(pixels.Shape.Rows, pixels.Shape.Columns) < ImageMetrics.Window
            ? double.NaN
            : ImageMetrics.Ssim(expected, pixels, peak);
        return new ImageQuality(path, ImageMetrics.Psnr(expected, pixels, peak), ssim, peak);
    }
}
