using System.Management.Automation;
using System.Numerics.Tensors;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Measures the PSNR and SSIM of images against a reference.</summary>
/// <remarks>
/// <para>Both figures are those of scikit-image with its defaults, over all channels but alpha. When the two files
/// are integer images of different depths, the image is first scaled to the reference's range.</para>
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
    /// The range of the values. By default it is that of an 8- or 16-bit file, and otherwise the reference's greatest
    /// value minus its least.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public double? Peak { get; set; }

    private protected override void Process()
    {
        var truth = reference ??= ReadArgument(Reference).Image;
        if (InputObject is not null && ParameterSetName == nameof(InputObject))
        {
            WriteObject(Measure(null, new StoredImage(InputObject, SampleFormat.DoublePrecision), truth));
            return;
        }

        foreach (string path in InputFiles())
        {
            ProcessItem(path, () => WriteObject(Measure(path, ReadArgument(path).Image, truth)));
        }
    }

    private static double? NominalRange(StoredImage image) =>
        image.Format is { IsInteger: true, Bits: <= 16 } format ? format.Maximum - format.Minimum : null;

    private ImageQuality Measure(string? path, StoredImage image, StoredImage truth)
    {
        var (pixels, expected) = (image.WithChannelsFirst().Pixels, truth.WithChannelsFirst().Pixels);
        if (pixels.Shape != expected.Shape)
        {
            throw new ArgumentException(
                $"{(path is null ? "The array" : $"'{path}'")} is {pixels.Shape}, but the reference is "
                + $"{expected.Shape}. Give them the same size and channels.");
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
