using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// The running median of a plane, and the spread of the values below it. Bright points hardly move either. Both are
/// taken on a coarse grid and interpolated, as SExtractor does for its background (Bertin and Arnouts, 1996).
/// </summary>
internal sealed class LocalQuantiles
{
    /// <summary>Gaussian noise has this share of its values more than one deviation below the median.</summary>
    private const double LowerShare = 0.16;

    /// <summary>The nodes of the grid in each window, and the most samples of a window, along one axis.</summary>
    private const int NodesPerWindow = 3, MostSamples = 16;

    private readonly NdArray medians, spreads;
    private readonly Shape shape;
    private readonly int step;

    /// <param name="plane">The values.</param>
    /// <param name="window">The side of the square over which they are taken.</param>
    public LocalQuantiles(NdArray plane, int window)
    {
        var (rows, columns) = (plane.Shape.Rows, plane.Shape.Columns);
        (shape, step) = (plane.Shape, Math.Max(window / NodesPerWindow, 1));
        var nodes = new Shape(((rows - 1) / step) + 2, ((columns - 1) / step) + 2);
        (medians, spreads) = (new(nodes), new(nodes));
        int stride = ((window - 1) / MostSamples) + 1;
        Span<double> samples = stackalloc double[MostSamples * MostSamples];
        for (int node = 0; node < nodes.Length; node++)
        {
            var (down, across) = Math.DivRem(node, nodes.Columns);
            var square = new Region(down * step, across * step, 1, 1).Resized(window, window, plane.Shape);
            int count = 0;
            for (int row = 0; row < square.Rows; row += stride)
            {
                var line = plane.Row(0, square.Top + row).Slice(square.Left, square.Columns);
                for (int column = 0; column < line.Length; column += stride)
                {
                    samples[count++] = line[column];
                }
            }

            samples[..count].Sort();
            medians[node] = samples[count / 2];
            spreads[node] = samples[count / 2] - samples[(int)(LowerShare * count)];
        }
    }

    public double Median(int row, int column) => Interpolate(medians, row, column);

    /// <summary>The median less the 16th percentile: for pure noise, its deviation.</summary>
    public double Spread(int row, int column) => Interpolate(spreads, row, column);

    /// <summary>Both at every pixel.</summary>
    public (NdArray Median, NdArray Spread) ToArrays() => (Expand(medians), Expand(spreads));

    private NdArray Expand(NdArray nodes)
    {
        var (result, between) = (new NdArray(shape), new double[nodes.Shape.Columns]);
        for (int row = 0; row < shape.Rows; row++)
        {
            TensorPrimitives.Lerp(
                nodes.Row(0, row / step), nodes.Row(0, (row / step) + 1), (double)(row % step) / step, between);
            var line = result.Row(0, row);
            for (int column = 0; column < line.Length; column++)
            {
                var (node, beside) = Math.DivRem(column, step);
                line[column] = double.Lerp(between[node], between[node + 1], (double)beside / step);
            }
        }

        return result;
    }

    private double Interpolate(NdArray nodes, int row, int column)
    {
        var (down, below) = Math.DivRem(row, step);
        var (across, beside) = Math.DivRem(column, step);
        Span<double> upper = nodes.Row(0, down), lower = nodes.Row(0, down + 1);
        return double.Lerp(
            double.Lerp(upper[across], upper[across + 1], (double)beside / step),
            double.Lerp(lower[across], lower[across + 1], (double)beside / step),
            (double)below / step);
    }
}
