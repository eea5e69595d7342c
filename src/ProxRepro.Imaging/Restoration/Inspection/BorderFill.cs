namespace ProxRepro.Imaging;

/// <summary>Finds the constant fill that rotation, registration or padding leaves along the border.</summary>
internal static class BorderFill
{
    /// <summary>A smaller image leaves too little of the scene to compare a fill with.</summary>
    private const int SmallestSide = 16;

    /// <summary>A fill shows in runs of this many equal pixels along the border. Salt and pepper makes none.</summary>
    private const int RunLength = 5;

    /// <summary>
    /// The runs must cover a quarter of a side, and the fill must meet the scene in this many pixels.
    /// </summary>
    private const int SideParts = 4, ShortestEdge = 8;

    /// <summary>
    /// A fill ends in a step this many times as high as the steps in the scene next to it, whereas a clipped sky fades
    /// into the scene. Set by trial on both.
    /// </summary>
    private const double Abruptness = 4;

    /// <summary>
    /// In white noise, second differences are √3 times the first; in a smooth scene they are smaller.
    /// </summary>
    private const double LeastNoiseBend = 1.5;

    /// <summary>A step up to this many times the scene's typical one is part of the scene.</summary>
    private const double OrdinaryStep = 2;

    public static void Mark(Frame frame, List<Finding> findings)
    {
        var (rows, columns) = (frame.Shape.Rows, frame.Shape.Columns);
        if (Math.Min(rows, columns) < SmallestSide)
        {
            return;
        }

        int[] border =
        [
            .. Enumerable.Range(0, columns).SelectMany(column => new[] { column, ((rows - 1) * columns) + column }),
            .. Enumerable.Range(1, rows - 2).SelectMany(row => new[] { row * columns, ((row + 1) * columns) - 1 }),
        ];

        // Opposite sides alternate in the list.
        bool StartsRun(int i, int k) => frame.IsKnown(0, i) && k + (2 * (RunLength - 1)) < border.Length
            && Enumerable.Range(1, RunLength - 1).All(n => frame.Image[border[k + (2 * n)]] == frame.Image[i]);
        var (value, count) = border.Where(StartsRun).CountBy(i => frame.Image[i])
            .DefaultIfEmpty().MaxBy(pair => pair.Value);
        if (count < Math.Min(rows, columns) / SideParts)
        {
            return;
        }

        int[] seeds = Array.FindAll(border, i => frame.Image[i] == value && frame.IsKnown(0, i));
        var (filled, edge) = Flood(frame, seeds);
        if (edge.Count < ShortestEdge || filled.Count < edge.Count / 2)
        {
            return;
        }

        // The first pixel may be a blend of fill and scene, so the scene is taken from the second on.
        double Typical(Func<int, int, double> size) =>
            edge.Select(each => Math.Abs(size(each.First, each.Step))).Order().ElementAt(edge.Count / 2);
        var image = frame.Image;
        double step = Typical((i, d) => image[i + d] - value);
        double roughness = Typical((i, d) => image[i + (2 * d)] - image[i + d]);
        double bend = Typical((i, d) => image[i + (2 * d)] - (2 * image[i + d]) + image[i]);
        var (least, most) = frame.Extremes(0);

        // A wide constant area at the level of the noise around it is a fill too, though it makes no step.
        bool isAmidNoise = value > least && value < most && bend > LeastNoiseBend * roughness
            && step < OrdinaryStep * roughness && filled.Count > 2 * edge.Count && frame.Source.Format?.Bits != 8;
        if (roughness == 0 || !(step > Abruptness * roughness || isAmidNoise))
        {
            return;
        }

        if (Typical((i, d) => image[i + d] - image[i]) > OrdinaryStep * roughness)
        {
            filled.AddRange(edge.Select(each => each.First).Distinct());
        }

        for (int plane = 0; plane < frame.Shape.Planes; plane++)
        {
            filled.ForEach(i => frame.Mark(plane, i, PixelState.Blank));
        }

        findings.Add(
            Finding.Counted("Border", filled.Count, $"pixels at the border are a fill of {value:G6}, and stay so."));
    }

    /// <summary>
    /// A flood fill from the seeds, and its edge: each first pixel of the scene, with the index step that led to it.
    /// </summary>
    private static (List<int> Filled, List<(int First, int Step)> Edge) Flood(Frame frame, int[] seeds)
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
        var edge = new List<(int, int)>();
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
                    edge.Add((next, step));
                }
            }
        }

        return (filled, edge);
    }
}
