using System.Numerics.Tensors;
using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>One page that shows, for each restored image, the findings, before, after, the residual and the PSF.</summary>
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
        var (before, result) = (restored.Before, restored.Result);
        page.Add("h2", title);
        page.AddTable(
            ["Channel", "Noise", "Prior", "Weight", "Curvature"],
            result.Choices!.Channels.Take(result.Choices.IsColor ? 1 : int.MaxValue).Select((model, channel) => new Cell[]
            {
                result.Choices.IsColor ? "brightness" : $"{channel + 1}",
                new(Invariant($"{model.Noise[0].Deviation:G3}"), "number"),
                $"{model.Regularization.Prior}",
                new(Invariant($"{model.Regularization.Weight:G3}"), "number"),
                new(Invariant($"{model.Regularization.Curvature:F2}"), "number"),
            }));
        if (restored.Findings.Count == 0)
        {
            page.Add("p", "Nothing was found wrong with the input or the result.");
        }
        else
        {
            page.AddTable(["Topic", "Finding"], restored.Findings.OrderByDescending(finding => finding.IsWarning).Select(
                finding => new Cell[]
                {
                    new(finding.Topic, "name"),
                    finding.IsWarning ? new Cell($"Warning: {finding.Message}", "warning") : finding.Message,
                }));
        }

        if (++count <= MostPictured)
        {
            var whole = Region.Of(before.Shape);
            var middle = whole.Resized(LargestSide, LargestSide, before.Shape);
            var tone = Tone(result.Image, restored.Page.Format);
            foreach (var part in new[] { whole, middle }.Distinct())
            {
                string which = part == whole ? "" : ", the middle at full size";
                page.AddPictures(
                    "pair",
                    [(Picture(before, part, tone), $"Before{which}"), (Picture(result.Image, part, tone), $"After{which}")]);
            }

            page.AddPictures("pair",
            [
                (Picture(result.Residual!, middle, value => 0.5 + (value / (2 * ResidualRange))),
                    $"The residual{(middle == whole ? "" : " in the middle")}, to ±{ResidualRange} deviations of the noise"),
                .. result.Psfs.Where(psf => psf.Length > 1).Select(PsfPicture),
            ]);
            page.Add("p", "The residual should look like noise and show no scene. It is plain grey where pixels did not count.", "note");
        }
    }

    public void Save(string path) => page.Save(path);

    /// <summary>A picture is shown as it is, and other data from its 0.1 to its 99.5 percentile.</summary>
    private static Func<double, double> Tone(NdArray image, SampleFormat format)
    {
        int step = (image.Length / 100_000) | 1;
        double[] some = [.. Enumerable.Range(0, image.Length / step).Select(i => image[i * step]).Where(double.IsFinite).Order()];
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
