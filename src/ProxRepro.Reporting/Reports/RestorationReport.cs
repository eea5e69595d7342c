using System.Numerics.Tensors;
using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>
/// One page that shows, for each restored image, the findings, before, after, the residual, the PSF and the noise.
/// </summary>
public sealed class RestorationReport
{
    /// <summary>Beyond this many, images get their findings but no pictures, so that the page opens quickly.</summary>
    private const int MostPictured = 24;

    /// <summary>
    /// The sizes of the page, in bytes, from which further images get compact pictures, and none. One photograph of 12
    /// megapixels takes about 20 MB with detailed pictures, and 3 MB with compact ones.
    /// </summary>
    private const int CompactFrom = 16_000_000, NoPicturesFrom = 64_000_000;

    /// <summary>The residual and the PSF stand side by side, each in half the page's width.</summary>
    private const int PanelSide = 560;

    /// <summary>In standard deviations. Gaussian noise exceeds it at one pixel in 16,000.</summary>
    private const double ResidualRange = 4;

    /// <summary>The range of the PSF's logarithmic scale, which shows its faint wings.</summary>
    private const double PsfDecades = 4;

    private readonly HtmlPage page = new("Restoration report");
    private int count;

    internal bool IsEmpty => count == 0;

    /// <summary>Adds a page or a volume from a batch that keeps its pictures.</summary>
    /// <exception cref="ArgumentException">The batch did not keep them.</exception>
    public void Add(RestoredPage restored)
    {
        ArgumentNullException.ThrowIfNull(restored);
        var result = restored.Result;
        var before = restored.Before
            ?? throw new ArgumentException("The page has no pictures. Restore it with `KeepPictures`.");
        static TableCell Number(double value) => new(Invariant($"{value:G3}"), "number");
        TableCell[] Row(ChannelModel model, int channel) =>
        [
            result.Choices.IsColor ? "brightness" : $"{restored.Channel ?? channel + 1}",
            Number(model.Noise[0].Deviation),
            $"{model.Prior}",
            Number(model.Regularization.Weight),
            Number(model.Regularization.Curvature),
        ];

        page.Add("h2", restored.Name);
        AddFindings(result.Findings);
        page.AddTable(
            ["Channel", "Noise", "Prior", "Weight", "Curvature"],
            result.Models[..(result.Choices.IsColor ? 1 : ^0)].Select(Row));
        AddPictures(before, result, restored.Format, restored.PsfPictures);
    }

    /// <summary>Writes the report as one HTML file that needs no other, replacing any file of that name.</summary>
    public void Save(string path) => page.Save(path);

    private void AddFindings(IReadOnlyList<Finding> findings)
    {
        static TableCell[] Row(Finding finding) =>
            [finding.Topic, finding.IsWarning ? new TableCell($"Warning: {finding}", "warning") : finding.Message];
        if (findings.Count > 0)
        {
            page.AddTable(["Topic", "Finding"], findings.OrderByDescending(finding => finding.IsWarning).Select(Row));
        }
        else
        {
            page.Add("p", "Nothing was found wrong with the input or the result.");
        }
    }

    private void AddPictures(NdArray before, RestorationResult result, SampleFormat format, IReadOnlyList<NdArray> psfs)
    {
        if (++count > MostPictured || page.Length >= NoPicturesFrom)
        {
            page.Add("p", "The pictures of this image are left out, to keep the page small.", "note");
            return;
        }

        var (after, residual) = (result.Image, result.Residual!);
        var limits = page.Length < CompactFrom ? PictureLimits.Detailed : PictureLimits.Compact;
        page.AddComparison(Comparison.Of(before, after, DisplayRange.Of(after, format), limits));
        page.AddPictures("pair", [ResidualPicture(residual), .. psfs.Where(psf => psf.Length > 1).Select(PsfPicture)]);
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in before.AsSpan())
        {
            (least, most) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
        }

        if (least < most)
        {
            page.AddPictures("pair", NoisePlots.Of(result, least, most));
        }
    }

    private static (byte[] Png, string Caption) ResidualPicture(NdArray residual)
    {
        Region whole = Region.Of(residual.Shape), middle = whole.Resized(PanelSide, PanelSide, residual.Shape);
        return (
            Pictures.Png(residual, middle, new DisplayRange(-ResidualRange, ResidualRange).Brightness),
            $"The residual{(middle == whole ? "" : " in the middle of the image")}, from −{ResidualRange} to "
                + $"{ResidualRange} standard deviations of the noise. It should look like noise and show no scene. "
                + "Pixels that were left out of the fit are plain grey.");
    }

    private static (byte[] Png, string Caption) PsfPicture(NdArray psf)
    {
        double peak = TensorPrimitives.Max<double>(psf.AsSpan());
        int side = Math.Max(psf.Shape.Rows, psf.Shape.Columns) + 2;
        var square = new Region((psf.Shape.Rows - side) / 2, (psf.Shape.Columns - side) / 2, side, side).Cut(psf);
        int reduction = ((side - 1) / PanelSide) + 1;
        double Brightness(double value) => 1 + (Math.Log10(value / peak) / PsfDecades);
        return (
            Pictures.Png(square, Region.Of(square.Shape), Brightness, reduction),
            $"The PSF as used, {psf.Shape} pixels, on a logarithmic scale of {PsfDecades} decades");
    }
}
