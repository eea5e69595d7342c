namespace ProxRepro.Imaging;

/// <summary>
/// Finds salt and pepper: the image's least or greatest value, scattered where the scene is far from it. This needs no
/// estimate of the noise, which dense impulses would spoil.
/// </summary>
internal static class Impulses
{
    // These were set by trial, to accept 2% to 30% of impulses and to reject clipped noise, zero counts and print.

    /// <summary>Salt and pepper needs this many isolated extremes, and this share of the scattered ones.</summary>
    private const double FewestIsolated = 20, LeastIsolatedShare = 0.15;

    /// <summary>
    /// An isolated extreme differs from the median of its neighbours by this share of the image's range, and by this
    /// many times their interquartile range.
    /// </summary>
    private const double LeastJump = 0.2, LeastJumpOverSpread = 3;

    /// <summary>This is added to the interquartile range of whole numbers, which rounding can make zero.</summary>
    private const double RoundingSpread = 2;

    /// <summary>An extreme with more than this share of equal neighbours belongs to the scene.</summary>
    private const double MostEqualNeighbours = 0.7;

    public static void Mark(Frame frame)
    {
        for (int plane = 0; plane < frame.Shape.Planes; plane++)
        {
            var (least, most) = frame.Extremes(plane);
            int[] found = [.. Find(frame, plane, least, least, most), .. Find(frame, plane, most, least, most)];
            Array.ForEach(found, i => frame.Mark(plane, i, PixelState.Outlier));
        }
    }

    private static List<int> Find(Frame frame, int plane, double value, double least, double most)
    {
        var values = frame.Image.Plane(plane);
        var (rows, columns) = (frame.Shape.Rows, frame.Shape.Columns);
        var scattered = new List<int>();
        int isolated = 0;
        Span<double> others = stackalloc double[8];
        for (int i = values.IndexOf(value); (uint)i < values.Length; i++)
        {
            if (values[i] != value || !frame.IsKnown(plane, i))
            {
                continue;
            }

            var (row, column) = Math.DivRem(i, columns);
            int alike = -1, count = 0, all = -1;
            for (int r = Math.Max(row - 1, 0); r <= Math.Min(row + 1, rows - 1); r++)
            {
                for (int c = Math.Max(column - 1, 0); c <= Math.Min(column + 1, columns - 1); c++, all++)
                {
                    double other = values[(r * columns) + c];
                    alike += other == value ? 1 : 0;
                    if (other > least && other < most && frame.IsKnown(plane, (r * columns) + c))
                    {
                        others[count++] = other;
                    }
                }
            }

            if (alike > MostEqualNeighbours * all)
            {
                continue;
            }

            scattered.Add(i);
            if (alike <= 1 && count >= 3)
            {
                others[..count].Sort();
                double jump = Math.Abs(others[count / 2] - value);
                double spread = others[count - 1 - (count / 4)] - others[count / 4];
                spread += double.IsInteger(jump) ? RoundingSpread : 0;
                isolated += jump > LeastJump * (most - least) && jump > LeastJumpOverSpread * spread ? 1 : 0;
            }
        }

        return isolated >= Math.Max(FewestIsolated, LeastIsolatedShare * scattered.Count) ? scattered : [];
    }
}
