using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Tests whether a pixel is a peak too narrow to have come through the blur. It compares the pixel with its near
/// neighbours, on a line or a ring, and those with the far ones. The image of a point raises the near neighbours above
/// the far ones in proportion to its peak, as the PSF itself does; a defect does not raise them.
/// </summary>
internal sealed class SpikeTest
{
    /// <summary>In deviations. Gaussian noise passes it at one pixel in three million.</summary>
    public const double Significance = 5;

    /// <summary>
    /// A spike must pass what the scene could give by this factor, and by more at the border, where one side is unseen
    /// and a slope would pass for a peak. Set by trial, so that the stars of BadPixelTests are kept.
    /// </summary>
    private const double Safety = 1.5, BorderSafety = 5;

    /// <summary>A PSF whose peak is this many times the rise of its neighbours cannot be told from a spike.</summary>
    private const double MostSharpness = 6;

    /// <summary>Peaks of the PSF below this share of its maximum are ignored, since they may be its noise.</summary>
    private const double LeastPeakShare = 0.1;

    /// <summary>The deviation in pixels of the narrowest image of a point that a camera is taken to give.</summary>
    private const double SharpestDeviation = 0.6;

    /// <summary>The farthest that any neighbour lies.</summary>
    private const int Margin = 5;

    private readonly (int Down, int Across)[] near, far;
    private readonly double sharpness, roughness;

    private SpikeTest((int, int)[] near, (int, int)[] far, NdArray psf)
    {
        (this.near, this.far) = (near, far);
        var padded = new Region(-Margin, -Margin, psf.Shape.Rows + (2 * Margin), psf.Shape.Columns + (2 * Margin))
            .Cut(psf);
        var values = padded.AsSpan();
        double top = TensorPrimitives.Max<double>(values), squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            var (inner, outer) =
                (Around(values, padded.Shape, i, this.near, 1), Around(values, padded.Shape, i, this.far, 1));
            squares += Math.Pow(values[i] - inner.Mean, 2);
            if (values[i] - inner.Most > LeastPeakShare * top)
            {
                sharpness = Math.Max(sharpness, (values[i] - inner.Most) / Math.Max(inner.Mean - outer.Mean, 0));
            }
        }

        roughness = Math.Sqrt(squares);
    }

    /// <summary>Stands in for the blur where there is none, or none in the direction of a test.</summary>
    public static NdArray SharpestPsf { get; } = PointSpread.Gaussian(SharpestDeviation);

    public bool IsUsable => sharpness <= MostSharpness;

    /// <summary>The tests that can tell defects of up to three pixels across from this blur.</summary>
    public static SpikeTest[] For(NdArray psf)
    {
        var single = new SpikeTest(Ring(1), Ring(2), psf);
        SpikeTest[] tests =
        [
            single.IsUsable ? single : new(Ring(1), Ring(2), SharpestPsf),
            new(Ring(2), Ring(3), psf),
            .. new[] { (0, 1), (1, 0), (1, 1), (1, -1) }
                .SelectMany(step => new[] { Along(step, 1, psf), Along(step, 2, psf) }),
        ];
        return Array.FindAll(tests, test => test.IsUsable);
    }

    public static SpikeTest Along((int Down, int Across) step, int reach, NdArray psf)
    {
        (int, int)[] Both(int k) => [(k * step.Down, k * step.Across), (-k * step.Down, -k * step.Across)];
        return new(Both(reach), [.. Both(reach + 1), .. Both(reach + 2), .. Both(reach + 3)], psf);
    }

    /// <summary>The mean of the near neighbours if the pixel is a spike, and otherwise null.</summary>
    /// <param name="values">A plane.</param>
    /// <param name="shape">Its size.</param>
    /// <param name="index">The pixel.</param>
    /// <param name="sign">1 to look for a peak, and −1 for a pit.</param>
    /// <param name="noise">The deviation of the noise.</param>
    /// <param name="contrast">That of the scene, whose fine detail the blur passes in part.</param>
    public double? Replacement(
        ReadOnlySpan<double> values, Shape shape, int index, double sign, double noise, double contrast)
    {
        var inner = Around(values, shape, index, near, sign);
        double height = (sign * values[index]) - inner.Most - (Significance * noise) - (roughness * contrast);
        if (height <= 0)
        {
            return null;
        }

        var outer = Around(values, shape, index, far, sign);
        double texture = Math.Max(inner.Most, outer.Most) - Math.Min(inner.Least, outer.Least);

        var (row, column) = Math.DivRem(index, shape.Columns);
        var (down, across) = far[^1];
        bool isInside = Math.Min(row, shape.Rows - 1 - row) >= Math.Abs(down)
            && Math.Min(column, shape.Columns - 1 - column) >= Math.Abs(across);
        double allowed = Safety * (texture + (sharpness * Math.Max(inner.Mean - outer.Mean, 0)));
        return height > (isInside ? allowed : BorderSafety * allowed) ? sign * inner.Mean : null;
    }

    private static (int, int)[] Ring(int radius) =>
    [
        .. from down in Enumerable.Range(-radius, (2 * radius) + 1)
           from across in Enumerable.Range(-radius, (2 * radius) + 1)
           where Math.Max(Math.Abs(down), Math.Abs(across)) == radius
           select (down, across),
    ];

    /// <summary>
    /// The neighbours times the sign. One beyond the frame is taken from the other side of the pixel.
    /// </summary>
    private static (double Least, double Mean, double Most) Around(
        ReadOnlySpan<double> values, Shape shape, int index, (int Down, int Across)[] offsets, double sign)
    {
        static int Inside(int at, int step, int length) =>
            (uint)(at + step) < length ? at + step : Math.Clamp(at - step, 0, length - 1);
        var (row, column) = Math.DivRem(index, shape.Columns);
        var (least, sum, most) = (double.MaxValue, 0.0, double.MinValue);
        foreach (var (down, across) in offsets)
        {
            double value =
                sign * values[(Inside(row, down, shape.Rows) * shape.Columns) + Inside(column, across, shape.Columns)];
            (least, sum, most) = (value < least ? value : least, sum + value, value > most ? value : most);
        }

        return (least, sum / offsets.Length, most);
    }
}
