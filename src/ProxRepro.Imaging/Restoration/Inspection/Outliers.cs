namespace ProxRepro.Imaging;

/// <summary>
/// Replaces the pixels, tracks, columns and rows that are sharper than anything the blur lets through.
/// </summary>
internal sealed class Outliers
{
    /// <summary>A smaller image has too few pixels to measure its noise by.</summary>
    private const int SmallestSide = 16;

    /// <summary>
    /// More outliers than this share are more likely the detail of a scene that is sharper than its PSF.
    /// </summary>
    private const double SuspiciousShare = 0.02;

    /// <summary>
    /// The share of its length over which a bad line stands out from both its neighbours; chance gives a third. More is
    /// asked where the blur does not widen the scene's own lines.
    /// </summary>
    private const double LeastLineShare = 0.8, LeastSharpLineShare = 0.97;

    /// <summary>Beyond two, at most one line in so many is a defect, for the same two cases. More are a grid.</summary>
    private const int LinesPerDefect = 20, SharpLinesPerDefect = 200;

    /// <summary>The scene's contrast is its range without one value in so many at each end.</summary>
    private const int ContrastTail = 50;

    /// <summary>The least noise: half a step for whole numbers, and otherwise this share of the range.</summary>
    private const double IntegerNoise = 0.5, LeastRelativeNoise = 1e-3;

    /// <summary>A quick screen: only pixels this many deviations from their four neighbours' mean are tested.</summary>
    private const double ScreeningLevel = 2;

    /// <summary>The side of the square about a spike that is tested again: the widest test spans as much.</summary>
    private const int RetestSide = 7;

    private readonly Frame frame;
    private readonly int plane;
    private readonly NoiseLaw? law;
    private readonly double noise, contrast;

    private Outliers(Frame frame, int plane)
    {
        (this.frame, this.plane) = (frame, plane);
        View[] samples = [.. Region.Samples(frame.Shape).Select(region => frame.Cut(plane, region))];
        var estimate = NoiseEstimate.Of(samples);
        law = estimate.Law;
        double[] some = Statistics.Sorted(samples);
        contrast = some[^(1 + (some.Length / ContrastTail))] - some[some.Length / ContrastTail];
        noise = Math.Max(
            Math.Sqrt(estimate.Variance),
            some.All(double.IsInteger) ? IntegerNoise : LeastRelativeNoise * (some[^1] - some[0]));
    }

    public static void Replace(Frame frame, List<Finding> findings, CancellationToken cancellation)
    {
        int impulses = frame.Count(PixelState.Outlier), lines = 0;
        if (Math.Min(frame.Shape.Rows, frame.Shape.Columns) >= SmallestSide)
        {
            var tests = SpikeTest.For(frame.Psf);
            for (int plane = 0; plane < frame.Shape.Planes; plane++)
            {
                cancellation.ThrowIfCancellationRequested();
                var search = new Outliers(frame, plane);
                lines += search.ReplaceLines(areColumns: true) + search.ReplaceLines(areColumns: false);
                search.ReplaceSpikes(tests);
            }
        }

        int count = frame.Count(PixelState.Outlier);
        if (count > 0)
        {
            bool isSuspicious = count - impulses > SuspiciousShare * frame.Shape.Length && lines == 0;
            string kinds = (impulses > 0 ? " (salt and pepper)" : "") + (lines > 0 ? " (whole lines)" : "");
            findings.Add(Finding.Counted(
                "Outliers",
                count,
                $"values were outliers{kinds}, and were filled in from their neighbours. `Skip = Outliers` keeps them.",
                isSuspicious));
        }
    }

    private double NoiseAt(double value) => noise * Math.Sqrt(law?.At(value) ?? 1);

    private void Set(int index, double value)
    {
        frame.Edit().Plane(plane)[index] = value;
        frame.Mark(plane, index, PixelState.Outlier);
    }

    /// <summary>
    /// Tests what stands out from its four neighbours, and then again around each spike that is found.
    /// </summary>
    private void ReplaceSpikes(SpikeTest[] tests)
    {
        var (shape, columns) = (frame.Shape, frame.Shape.Columns);
        var again = new Queue<int>();
        double least = ScreeningLevel * noise * Math.Sqrt(law?.Floor ?? 1);
        for (int row = 0; row < shape.Rows; row++)
        {
            Span<double> here = frame.Image.Row(plane, row), above = frame.Image.Row(plane, Math.Abs(row - 1));
            var below = frame.Image.Row(plane, row + 1 < shape.Rows ? row + 1 : row - 1);
            for (int column = 0; column < columns; column++)
            {
                double sides = here[Math.Abs(column - 1)] + here[column + 1 < columns ? column + 1 : column - 1];
                double lift = here[column] - ((sides + above[column] + below[column]) / 4);
                if (Math.Abs(lift) > least && (law is null || Math.Abs(lift) > ScreeningLevel * NoiseAt(here[column])))
                {
                    Test((row * columns) + column, Math.Sign(lift));
                }
            }
        }

        while (again.TryDequeue(out int index))
        {
            Test(index, 1);
            Test(index, -1);
        }

        void Test(int index, int sign)
        {
            var values = frame.Image.Plane(plane);
            for (int k = 0; k < tests.Length && frame.IsKnown(plane, index); k++)
            {
                if (tests[k].Replacement(values, shape, index, sign, NoiseAt(values[index]), contrast) is { } value
                    && Math.Abs(value - values[index]) > SpikeTest.Significance * NoiseAt(value))
                {
                    Set(index, value);
                    var around = new Region(index / columns, index % columns, 1, 1)
                        .Resized(RetestSide, RetestSide, shape);
                    for (int i = 0; i < around.Rows * around.Columns; i++)
                    {
                        again.Enqueue(
                            ((around.Top + (i / around.Columns)) * columns) + around.Left + (i % around.Columns));
                    }
                }
            }
        }
    }

    /// <summary>
    /// A line counts if it stands out nearly all the way, and its mean is a spike among the lines' means.
    /// </summary>
    private int ReplaceLines(bool areColumns)
    {
        var shape = frame.Shape;
        var (count, length) = areColumns ? (shape.Columns, shape.Rows) : (shape.Rows, shape.Columns);
        var (across, along) = areColumns ? (1, shape.Columns) : (shape.Columns, 1);
        double[] means = new double[count], votes = new double[count];
        var values = frame.Image.Plane(plane);
        for (int row = 0, i = 0; row < shape.Rows; row++)
        {
            for (int column = 0; column < shape.Columns; column++, i++)
            {
                int line = areColumns ? column : row;
                means[line] += values[i] / length;
                if (line > 0 && line < count - 1)
                {
                    double before = values[i] - values[i - across], after = values[i] - values[i + across];
                    votes[line] += before * after > 0 ? double.CopySign(1, before) : 0;
                }
            }
        }

        int[] suspects = [.. Enumerable.Range(0, count).Where(line => Math.Abs(votes[line]) > LeastLineShare * length)];
        if (suspects.Length == 0)
        {
            return 0;
        }

        var step = areColumns ? (0, 1) : (1, 0);
        var test = SpikeTest.Along(step, 1, frame.Psf);
        (test, double share) = test.IsUsable
            ? (test, 0)
            : (SpikeTest.Along(step, 1, SpikeTest.SharpestPsf), LeastSharpLineShare);
        var profile = areColumns ? new Shape(1, count) : new Shape(count, 1);
        int[] defects = Array.FindAll(suspects, line => Math.Abs(votes[line]) > share * length && test.Replacement(
            means, profile, line, Math.Sign(votes[line]), NoiseAt(means[line]) / Math.Sqrt(length), 0) is not null);

        if (defects.Length > 2 + (count / (share > 0 ? SharpLinesPerDefect : LinesPerDefect)))
        {
            return 0;
        }

        foreach (int i in defects.SelectMany(
            line => Enumerable.Range(0, length).Select(k => (line * across) + (k * along))))
        {
            if (frame.IsKnown(plane, i))
            {
                Set(i, (frame.Image.Plane(plane)[i - across] + frame.Image.Plane(plane)[i + across]) / 2);
            }
        }

        return defects.Length;
    }
}
