namespace ProxRepro.Imaging;

/// <summary>Finds the constant fill that rotation, registration or padding leaves along the border.</summary>
internal static class BorderFill
{
    /// <summary>A fill ends in a step this many times as high as the steps of the scene next to it.</summary>
    private const double Abruptness = 4;

    public static void Mark(Frame frame, List<Finding> findings)
    {
        var (rows, columns) = (frame.Shape.Rows, frame.Shape.Columns);
        if (Math.Min(rows, columns) < 16)
        {
            return;
        }

        int[] border =
        [
            .. Enumerable.Range(0, columns).SelectMany(column => new[] { column, ((rows - 1) * columns) + column }),
            .. Enumerable.Range(1, rows - 2).SelectMany(row => new[] { row * columns, ((row + 1) * columns) - 1 }),
        ];

        // Opposite sides alternate in the list. Only runs count, since salt and pepper repeats a value too.
        bool StartsRun(int i, int k) => frame.IsKnown(0, i) && k + 8 < border.Length
            && Enumerable.Range(1, 4).All(step => frame.Image[border[k + (2 * step)]] == frame.Image[i]);
        var (value, count) = border.Where(StartsRun).CountBy(i => frame.Image[i])
            .DefaultIfEmpty().MaxBy(pair => pair.Value);
        if (count < Math.Min(rows, columns) / 4)
        {
            return;
        }

        int[] seeds = Array.FindAll(border, i => frame.Image[i] == value && frame.IsKnown(0, i));
        var (filled, shore) = Flood(frame, seeds);
        if (shore.Count < 8 || filled.Count < shore.Count / 2)
        {
            return;
        }

        // The first pixel may be a blend of fill and scene, so the scene is taken from the second on.
        double Typical(Func<int, int, double> size) =>
            shore.Select(each => Math.Abs(size(each.First, each.Step))).Order().ElementAt(shore.Count / 2);
        var image = frame.Image;
        double step = Typical((i, d) => image[i + d] - value);
        double roughness = Typical((i, d) => image[i + (2 * d)] - image[i + d]);
        double bend = Typical((i, d) => image[i + (2 * d)] - (2 * image[i + d]) + image[i]);
        var (least, most) = frame.Extremes(0);

        // Amid noise that lies on both sides of it, a constant needs no step to be told from the scene.
        bool isAmidNoise = value > least && value < most && bend > 1.5 * roughness && step < 2 * roughness
            && filled.Count > 2 * shore.Count && frame.Source.Format?.Bits != 8;
        if (roughness == 0 || !(step > Abruptness * roughness || isAmidNoise))
        {
            return;
        }

        if (Typical((i, d) => image[i + d] - image[i]) > 2 * roughness)
        {
            filled.AddRange(shore.Select(each => each.First).Distinct());
        }

        for (int plane = 0; plane < frame.Shape.Planes; plane++)
        {
            filled.ForEach(i => frame.Mark(plane, i, PixelState.Blank));
        }

        findings.Add(new("Border", $"{filled.Count:N0} pixels at the border are a fill of {value:G6}, and stay so."));
    }

    /// <summary>The pixels that equal the seeds and touch them, and the steps that lead from those inwards.</summary>
    private static (List<int> Filled, List<(int First, int Step)> Shore) Flood(Frame frame, int[] seeds)
    {
        var (image, shape) = (frame.Image, frame.Shape);
        bool IsFill(int i)
        {
            for (int start = 0; start < shape.Length; start += shape.PlaneLength)
            {
                if (image[start + i] != image[start + seeds[seeds.Length / 2]])
                {
                    return false;
                }
            }

            return frame.IsKnown(0, i);
        }

        bool IsScene(int i) => frame.IsKnown(0, i) && !IsFill(i);
        List<int> filled = [.. seeds.Where(IsFill)];
        var shore = new List<(int, int)>();
        var isSeen = new bool[shape.PlaneLength];
        filled.ForEach(i => isSeen[i] = true);
        for (int n = 0; n < filled.Count; n++)
        {
            var (row, column) = Math.DivRem(filled[n], shape.Columns);
            int right = shape.Columns - 1 - column, below = shape.Rows - 1 - row;
            ReadOnlySpan<(int, int)> ways = [(-1, column), (1, right), (-shape.Columns, row), (shape.Columns, below)];
            foreach (var (step, room) in ways)
            {
                int next = filled[n] + step;
                if (room > 0 && !isSeen[next] && IsFill(next))
                {
                    isSeen[next] = true;
                    filled.Add(next);
                }
                else if (room >= 3 && !isSeen[next] && IsScene(next) && IsScene(next + step)
                    && IsScene(next + (2 * step)))
                {
                    shore.Add((next, step));
                }
            }
        }

        return (filled, shore);
    }
}
