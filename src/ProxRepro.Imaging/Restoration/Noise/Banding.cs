using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Noise that is the same along each row or column, as readout electronics add it. Its spectrum is a line, too thin for
/// blocks to resolve. But a whole row measures it so well that its Wiener estimate is simply subtracted.
/// </summary>
/// <remarks>The limits were set by trial on simulated banding, and on pictures of bricks, text and stripes.</remarks>
internal static class Banding
{
    /// <summary>Smaller images give too few lines, or too few pixels in each.</summary>
    private const int SmallestSide = 48;

    /// <summary>
    /// The test takes this many lines, and a line's step this many pixels, so a large image costs no more.
    /// </summary>
    private const int TestedLines = 160, MostPixels = 512;

    /// <summary>What the two halves of the lines share must be this many times what they do not.</summary>
    private const double LeastAgreement = 2.5;

    /// <summary>
    /// Third differences of white noise have 10/3 the variance of second ones; those of a scene have less.
    /// </summary>
    private const double LeastWhiteness = 2.4;

    /// <summary>In deviations of a pixel: weaker bands do no harm, and stronger ones may be a bar code.</summary>
    private const double Weakest = 0.15, Strongest = 4;

    /// <summary>A step between lines of more than this many deviations of the bands is an edge of the scene.</summary>
    private const double LargestStep = 5;

    /// <summary>The power of the lines' profile is averaged over this many frequencies on either side.</summary>
    private const int SmoothingRadius = 8;

    /// <summary>
    /// A scene that repeats along the lines, as a table does, also shifts them. So the bands' variance must be this
    /// share of what the scene adds to that of the steps.
    /// </summary>
    private const double LeastOfScene = 0.4;

    public static void Remove(Frame frame, List<Finding> findings)
    {
        foreach (bool areRows in (bool[])[true, false])
        {
            double strongest = 0;
            for (int plane = 0; plane < frame.Shape.Planes; plane++)
            {
                var lines = new Lines(frame, plane, areRows);
                if (Math.Min(lines.Count, lines.Length) >= SmallestSide && Deviation(lines) is { } deviation)
                {
                    lines.Subtract(Offsets(lines, deviation));
                    strongest = Math.Max(strongest, deviation);
                }
            }

            if (strongest > 0)
            {
                findings.Add(new(
                    "Noise",
                    $"Bands of deviation {strongest:G2} along the {(areRows ? "rows" : "columns")} were subtracted."));
            }
        }
    }

    /// <summary>The deviation of the lines' offsets; null unless they are random, and the same all along.</summary>
    private static double? Deviation(Lines lines)
    {
        static double[] Differences(double[] values) => [.. values.Skip(1).Zip(values, (next, each) => next - each)];
        int count = Math.Min(lines.Count - 1, TestedLines), first = (lines.Count - 1 - count) / 2;
        int half = lines.Length / 2;
        var left = Enumerable.Range(first, count).Select(line => lines.Step(line, 0, half)).ToArray();
        var right = Enumerable.Range(first, count).Select(line => lines.Step(line, half, lines.Length)).ToArray();
        double[] shared = Differences([.. left.Zip(right, (a, b) => (a.Mean + b.Mean) / 2)]);
        double[] unshared = Differences([.. left.Zip(right, (a, b) => (a.Mean - b.Mean) / 2)]);

        // Bands must show in the lines with the least detail too, such as those between lines of text.
        int[] quiet = [.. Enumerable.Range(0, shared.Length - 1)
            .OrderBy(k => left[k..(k + 3)].Concat(right[k..(k + 3)]).Max(step => step.Spread)).Take(shared.Length / 2)];
        double Size(double[] values) => Statistics.ClippedSpread(Array.ConvertAll(quiet, k => values[k]));
        double together = Size(shared), apart = Size(unshared);

        // A second difference has 6 times the variance of a line, and a first one twice that of a pixel.
        double deviation = Math.Sqrt(((together * together) - (apart * apart)) / 6);
        double pixel = Statistics.Quantile(left.Concat(right).Select(step => step.Spread), 0.5) / Math.Sqrt(2);
        return together > LeastAgreement * apart && deviation > Weakest * pixel && deviation < Strongest * pixel
            && Math.Pow(Size(Differences(shared)) / together, 2) > LeastWhiteness
            && deviation * deviation > LeastOfScene * ((pixel * pixel) - lines.NoiseVariance())
            ? deviation
            : null;
    }

    /// <summary>
    /// The lines' profile at the frequencies where it is no stronger than the bands, and less of it elsewhere.
    /// </summary>
    private static NdArray Offsets(Lines lines, double deviation)
    {
        var profile = new NdArray(new Shape(1, lines.Count));
        for (int line = 1; line < lines.Count; line++)
        {
            double step = lines.Step(line - 1, 0, lines.Length).Mean;
            profile[line] = profile[line - 1] + (Math.Abs(step) < LargestStep * deviation ? step : 0);
        }

        var transform = new CosineTransform(profile.Shape);
        NdArray waves = transform.Apply(profile), bands = new(profile.Shape);
        for (int k = 1; k < waves.Length; k++)
        {
            int first = Math.Max(k - SmoothingRadius, 1), end = Math.Min(k + SmoothingRadius + 1, waves.Length);
            double power = TensorPrimitives.SumOfSquares<double>(waves.AsSpan()[first..end]) / (end - first);
            bands[k] = waves[k] * Math.Min(deviation * deviation / power, 1);
        }

        return transform.Adjoint(bands);
    }

    /// <summary>The rows or the columns of a plane.</summary>
    private sealed class Lines(Frame frame, int plane, bool areRows)
    {
        public int Count => areRows ? frame.Shape.Rows : frame.Shape.Columns;

        public int Length => areRows ? frame.Shape.Columns : frame.Shape.Rows;

        /// <summary>
        /// The interquartile mean and the spread of the differences from a part of a line to the next line.
        /// </summary>
        public (double Mean, double Spread) Step(int line, int from, int to)
        {
            var values = frame.Image.Plane(plane);
            var steps = new List<double>();
            for (int k = from; k < to; k += 1 + (Length / MostPixels))
            {
                var (here, next) = (Index(line, k), Index(line + 1, k));
                if (frame.IsKnown(plane, here) && frame.IsKnown(plane, next))
                {
                    steps.Add(values[next] - values[here]);
                }
            }

            steps.Sort();
            int quarter = steps.Count / 4;
            var middle = steps[quarter..^quarter];
            return quarter == 0 ? default : (middle.Average(), (middle[^1] - middle[0]) / Statistics.QuartileRange);
        }

        /// <summary>
        /// Saturated values stay, and none falls below the least, which may be the 0 of unsigned data.
        /// </summary>
        public void Subtract(NdArray offsets)
        {
            double least = frame.Extremes(plane).Least;
            var values = frame.Edit().Plane(plane);
            var states = frame.States(plane);
            for (int i = 0; i < values.Length; i++)
            {
                var (row, column) = Math.DivRem(i, frame.Shape.Columns);
                bool stays = !states.IsEmpty && states[i] == PixelState.Saturated;
                values[i] = stays ? values[i] : Math.Max(values[i] - offsets[areRows ? row : column], least);
            }
        }

        public double NoiseVariance() => NoiseEstimate.Of(
            [.. Region.Samples(frame.Shape).Select(region => frame.Cut(plane, region))], NoiseModel.Gaussian).White;

        private int Index(int line, int k) => areRows ? (line * Length) + k : (k * Count) + line;
    }
}
