namespace ProxRepro.Imaging;

/// <summary>Measures white noise in the parts of an image that hold least of the scene.</summary>
internal static class FlatBlocks
{
    private const int BlockSide = 16;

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
        (double Squares, int Count) block = default;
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
                    double square = response * response / view.RelativeVariance(corner + offsets[taps.Length / 2]);
                    block = (block.Squares + square, block.Count + 1);
                }
            }

            // Blocks with many missing pixels join the next.
            if (block.Count >= Math.Min(BlockSide * BlockSide / 2, corners.Length / 4) && block.Squares > 0)
            {
                variances.Add(block.Squares / block.Count);
                block = default;
            }

            block = block.Squares > 0 ? block : default;
        }

        return variances;
    }
}
