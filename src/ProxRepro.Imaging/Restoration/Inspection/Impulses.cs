namespace ProxRepro.Imaging;

/// <summary>
/// Finds salt and pepper: the image's least or greatest value, scattered where the scene is far from it. This needs no
/// estimate of the noise, which dense impulses would spoil.
/// </summary>
internal static class Impulses
{
    private const int FewestImpulses = 20;

    /// <summary>Clipped noise and empty counts are near their neighbours, and lines of text are not alone.</summary>
    private const double LeastStrayShare = 0.15, LeastJump = 0.2;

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
        int strays = 0;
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

            // Among its like, the value is that of the scene.
            if (alike > 0.7 * all)
            {
                continue;
            }

            scattered.Add(i);
            if (alike <= 1 && count >= 3)
            {
                others[..count].Sort();
                double jump = Math.Abs(others[count / 2] - value);
                double spread = others[count - 1 - (count / 4)] - others[count / 4];
                double quantum = double.IsInteger(jump) ? 2 : 0;
                strays += jump > LeastJump * (most - least) && jump > 3 * (spread + quantum) ? 1 : 0;
            }
        }

        return strays >= Math.Max(FewestImpulses, LeastStrayShare * scattered.Count) ? scattered : [];
    }
}
