using System.Numerics.Tensors;
using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>
/// One page that shows, for each restored image, the findings, before, after, the residual and the PSF.
/// </summary>
internal sealed class RestorationReport
{
    /// <summary>A larger image is shown reduced, and its middle again at full size.</summary>
    private const int LargestSide = 560;

    /// <summary>Beyond this many, images get their findings but no pictures, so that the page stays small.</summary>
    private const int MostPictured = 24;

    private const double ResidualRange = 4, PsfDecades = 4;

    private readonly HtmlPage page = new("Restoration report");
    private int count;

    public bool IsEmpty => count == 0;

    public void Add(string title, RestoredPage restored)
    {
        var choices = restored.Result.Choices!;
        static TableCell Number(double value) => new(Invariant($"{value:G3}"), "number");
        TableCell[] Row(ChannelModel model, int channel) =>
        [
            choices.IsColor ? "brightness" : $"{channel + 1}",
            Number(model.Noise[0].Deviation),
            $"{model.Prior}",
            Number(model.Regularization.Weight),
            Number(model.Regularization.Curvature),
        ];

        page.Add("h2", title);
        AddFindings(restored.Findings);
        page.AddTable(
            ["Channel", "Noise", "Prior", "Weight", "Curvature"],
            choices.Channels[..(choices.IsColor ? 1 : ^0)].Select(Row));
        if (++count <= MostPictured)
        {
            AddPictures(restored);
        }
    }

    public void Save(string path) => page.Save(path);

    private void AddFindings(List<Finding> findings)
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

    private void AddPictures(RestoredPage restored)
    {
        var (before, after) = (restored.Before, restored.Result.Image);
        var whole = Region.Of(before.Shape);
        var middle = whole.Resized(LargestSide, LargestSide, before.Shape);
        var tone = Tone(after, restored.Page.Format);
        string Which(Region part) => part == whole ? "" : ", the middle at full size";
        foreach (var part in new[] { whole, middle }.Distinct())
        {
            byte[] left = Picture(before, part, tone), right = Picture(after, part, tone);
            page.AddPictures("pair", [(left, $"Before{Which(part)}"), (right, $"After{Which(part)}")]);
        }

        byte[] residual = Picture(restored.Result.Residual!, middle, value => 0.5 + (value / (2 * ResidualRange)));
        string caption = $"The residual{Which(middle)}, from −{ResidualRange} to {ResidualRange} deviations. It should "
            + "look like noise and show no scene, and is plain grey where pixels did not count.";
        var psfs = restored.Result.Psfs.Where(psf => psf.Length > 1);
        page.AddPictures("pair", [(residual, caption), .. psfs.Select(PsfPicture)]);
    }

    /// <summary>A picture is shown as it is, and other data from its 0.1 to its 99.5 percentile.</summary>
    private static Func<double, double> Tone(NdArray image, SampleFormat format)
    {
        int step = (image.Length / 100_000) | 1;
        double[] some =
            [.. Enumerable.Range(0, image.Length / step).Select(i => image[i * step]).Where(double.IsFinite).Order()];
        var (black, white) = format.Bits == 8 || some.Length == 0
            ? (format.Minimum, format.Maximum)
            : (some[some.Length / 1000], some[^(1 + (some.Length / 200))]);
        return value => (value - black) / (white - black);
    }

    private static (byte[] Png, string Caption) PsfPicture(NdArray psf)
    {
        double peak = TensorPrimitives.Max<double>(psf.AsSpan());
        int side = Math.Max(psf.Shape.Rows, psf.Shape.Columns) + 2;
        var square = new Region((psf.Shape.Rows - side) / 2, (psf.Shape.Columns - side) / 2, side, side).Cut(psf);
        return (
            Picture(square, Region.Of(square.Shape), value => 1 + (Math.Log10(value / peak) / PsfDecades)),
            $"The PSF as used, {psf.Shape} pixels, over {PsfDecades} decades");
    }

    /// <summary>The first three channels, or the first, averaged over squares to fit. NaN is black.</summary>
    private static byte[] Picture(NdArray image, Region part, Func<double, double> tone)
    {
        int factor = ((Math.Max(part.Rows, part.Columns) - 1) / LargestSide) + 1;
        int height = Math.Min(factor, part.Rows), width = Math.Min(factor, part.Columns);
        var (rows, columns) = (part.Rows / height, part.Columns / width);
        var picture = new NdArray(image.Shape.Planes >= 3 ? new Shape(3, rows, columns) : new Shape(rows, columns));
        for (int i = 0; i < picture.Length; i++)
        {
            double sum = 0;
            for (int k = 0; k < height; k++)
            {
                var line = image.Row(i / (rows * columns), part.Top + (i / columns % rows * height) + k);
                sum += TensorPrimitives.Sum<double>(line.Slice(part.Left + (i % columns * width), width));
            }

            picture[i] = 255 * double.MaxNumber(tone(sum / (height * width)), 0);
        }

        return ImageFile.EncodePng(picture);
    }
}
