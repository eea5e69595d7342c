namespace ProxRepro.Imaging;

/// <summary>Measures white noise in the parts of an image that hold least of the scene.</summary>
internal static class FlatBlocks
{
    private const int BlockSide = 16, FlatRun = 8;

    /// <summary>
    /// For pure noise, the lower quartile of a full block's mean square is this share of the variance.
    /// </summary>
    private const double QuartileBias = 0.88;

    /// <summary>Stencils of unit norm that cancel smooth shading; the small ones fit between missing pixels.</summary>
    private static readonly NdArray[] Stencils =
    [
        NdArray.FromRows([1, -2, 1], [-2, 4, -2], [1, -2, 1]) * (1.0 / 6),
        NdArray.FromRows([1, -1], [-1, 1]) * 0.5,
        NdArray.FromRows([1, -1]) * Math.Sqrt(0.5),
        NdArray.FromRows([1], [-1]) * Math.Sqrt(0.5),
    ];

    /// <summary>
    /// The lower quartile over the blocks that are not constant; 0 if the samples are too small or sparse.
    /// </summary>
    public static double Variance(View[] samples) => Stencils
        .Select(stencil => samples.SelectMany(view => Variances(view, stencil)).Order().ToArray())
        .Select(variances => variances.ElementAtOrDefault(variances.Length / 4) / QuartileBias)
        .FirstOrDefault(found => found > 0);

    /// <summary>
    /// Whether nearly every block with detail also has an exactly flat part, which noise would not leave.
    /// </summary>
    public static bool IsDrawing(View[] samples)
    {
        int detailed = 0, rough = 0;
        foreach (var (data, tile) in samples.SelectMany(
            view => Region.Tiles(view.Data.Shape, 2 * BlockSide).Select(tile => (view.Data, tile))))
        {
            int flat = 0;
            for (int row = tile.Top; row < tile.Top + tile.Rows; row++)
            {
                var line = data.Row(0, row).Slice(tile.Left, tile.Columns);
                for (int i = 0; i + FlatRun <= line.Length; i += FlatRun)
                {
                    flat += line.Slice(i, FlatRun).ContainsAnyExcept(line[i]) ? 0 : 1;
                }
            }

            int runs = tile.Rows * (tile.Columns / FlatRun);
            (detailed, rough) = (detailed + (flat < runs ? 1 : 0), rough + (flat < 0.1 * runs ? 1 : 0));
        }

        return rough < 0.05 * detailed;
    }

    private static List<double> Variances(View view, NdArray stencil)
    {
        var (shape, size) = (view.Data.Shape, stencil.Shape);
        var variances = new List<double>();
        if (shape.Rows < size.Rows || shape.Columns < size.Columns)
        {
            return variances;
        }

        Span<double> data = view.Measured().AsSpan(), taps = stencil.AsSpan();
        int[] offsets =
            [.. Enumerable.Range(0, size.Length).Select(k => (k / size.Columns * shape.Columns) + (k % size.Columns))];
        var corners = new Shape(shape.Rows - size.Rows + 1, shape.Columns - size.Columns + 1);
        (double Squares, double Level, int Count) block = default;
        foreach (var tile in Region.Tiles(corners, BlockSide))
        {
            for (int i = 0; i < tile.Rows * tile.Columns; i++)
            {
                int corner = ((tile.Top + (i / tile.Columns)) * shape.Columns) + tile.Left + (i % tile.Columns);
                double response = 0;
                for (int k = 0; k < taps.Length; k++)
                {
                    response += taps[k] * (data[corner + offsets[k]] - data[corner]);
                }

                if (!double.IsNaN(response))
                {
                    double level = view.RelativeVariance(corner + offsets[taps.Length / 2]);
                    block = (block.Squares + (response * response), block.Level + level, block.Count + 1);
                }
            }

            // Blocks with many missing pixels join the next.
            if (block.Count >= Math.Min(BlockSide * BlockSide / 2, corners.Length / 4) && block.Squares > 0)
            {
                variances.Add(block.Squares / block.Level);
                block = default;
            }

            block = block.Squares > 0 ? block : default;
        }

        return variances;
    }
}
