using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using static ProxRepro.Imaging.CosineBlock;

namespace ProxRepro.Imaging;

/// <summary>
/// A block of an image as a sample of its noise. Blocks with the least detail hold the least of the scene (Ponomarenko
/// and others, 2007), but choosing them by their own power would also choose weak noise. So they are chosen by the ring
/// of blocks around them, and their own detail counts only where it is clearly more than noise.
/// </summary>
internal sealed class NoiseBlock
{
    /// <summary>Blocks overlap by half, unless the samples have more pixels than this.</summary>
    private const int MostOverlappedPixels = 400_000;

    /// <summary>With under this share of its blocks complete, an image is measured on its packed pixels.</summary>
    private const double LeastCompleteShare = 0.1;

    /// <summary>
    /// Noise leaves no block constant, so blocks this many pixels from such a one are left out. If under this share
    /// remains, the image is a drawing.
    /// </summary>
    private const int ConstantReach = 12;

    private const double LeastNoisyShare = 0.05;

    /// <summary>A block is constant if its detail is below this share of its power, as rounding leaves it.</summary>
    private const double Rounding = 1e-24;

    /// <summary>
    /// Detail is clearly more than noise at this many times the lowest decile, about twice the noise's mean.
    /// </summary>
    private const double ClearDetail = 4;

    /// <summary>
    /// A chosen block with this many times the median detail of all those chosen holds an edge after all.
    /// </summary>
    private const double MostDetail = 8;

    /// <summary>The weight of each coefficient in the detail. Shading counts less.</summary>
    private static readonly double[] DetailWeights =
        [.. Enumerable.Range(0, Area).Select(k => Math.Min((k / Side) + (k % Side), 4.0))];

    private readonly double detail;
    private double around;

    private NoiseBlock(View view, ReadOnlySpan<double> data, int corner)
    {
        int pitch = view.Data.Shape.Columns;
        CosineBlock.Power(data[corner..], pitch, Power);
        Value = Average(data[corner..], pitch);
        Variance = view.Variance is { } map ? Average(map.AsSpan()[corner..], pitch) : 1;
        detail = TensorPrimitives.Dot<double>(Power, DetailWeights);
        if (view.Brightness is { } brightness)
        {
            Span<double> power = stackalloc double[Area];
            CosineBlock.Power(brightness.AsSpan()[corner..], pitch, power);
            detail += TensorPrimitives.Dot<double>(power, DetailWeights);
        }
    }

    /// <summary>The squared coefficients.</summary>
    public double[] Power { get; } = new double[Area];

    /// <summary>The brightness.</summary>
    public double Value { get; }

    /// <summary>The relative variance of the noise here, by which powers are divided.</summary>
    public double Variance { get; set; }

    /// <summary>The blocks that touch this one without overlapping it.</summary>
    public List<NoiseBlock> Ring { get; } = new(8);

    /// <summary>The detail of the ring, relative to the noise.</summary>
    public double Surroundings => around / Variance;

    /// <summary>How many times the detail of its flattest neighbour this block has.</summary>
    public double Prominence => Ring.Count > 0 ? detail / Ring.Min(block => block.detail) : 1;

    private bool IsConstant => detail <= Rounding * Power[0];

    /// <summary>The blocks that can hold noise, and whether their pixels are true neighbours.</summary>
    /// <param name="samples">Parts of an image, or planes of a volume.</param>
    /// <param name="mayBeDrawing">False for counts, which are often 0 over a whole block.</param>
    public static (NoiseBlock[] Blocks, bool IsIntact) Collect(View[] samples, bool mayBeDrawing)
    {
        int step = samples.Sum(view => view.Data.Length) > MostOverlappedPixels ? Side : Side / 2;
        var grids = Array.ConvertAll(samples, view => Grid(view, step));
        int complete = grids.Sum(grid => grid.Sum(row => row.Count(block => block is not null)));
        bool isIntact = complete * step * step > LeastCompleteShare * samples.Sum(view => view.KnownCount);
        grids = isIntact ? grids : Array.ConvertAll(samples, view => Grid(Packed(view), step));

        NoiseBlock[] blocks = [.. grids.SelectMany(grid => Link(grid, step, mayBeDrawing ? ConstantReach / step : 0))];
        int detailed = grids.Sum(grid => grid.Sum(row => row.Count(block => block is { IsConstant: false })));
        return (blocks.Length < LeastNoisyShare * detailed ? [] : blocks, isIntact);
    }

    /// <summary>Some blocks in order, from the flattest to the roughest.</summary>
    public static NoiseBlock[] Ranked(ReadOnlySpan<NoiseBlock> blocks)
    {
        var ranked = blocks.ToArray();
        double[] keys = Array.ConvertAll(ranked, block => block.detail / block.Variance);
        double clear = ClearDetail * Statistics.Quantile(keys, 0.1);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = Math.Max(keys[i], clear) * ranked[i].Surroundings;
        }

        Array.Sort(keys, ranked);
        return ranked;
    }

    /// <summary>The mean power of some blocks over their relative variance, and their mean brightness.</summary>
    [MethodImpl(Loop.Hot)]
    public static (double[] Power, double Value) Spectrum(NoiseBlock[] blocks)
    {
        double[] details = Array.ConvertAll(blocks, block => block.detail / block.Variance);
        double limit = MostDetail * Statistics.Quantile(details, 0.5), value = 0, count = 0;
        var power = new double[Area];
        for (int i = 0; i < blocks.Length; i++)
        {
            if (details[i] <= limit)
            {
                TensorPrimitives.MultiplyAdd(blocks[i].Power, 1 / blocks[i].Variance, power, power);
                (value, count) = (value + blocks[i].Value, count + 1);
            }
        }

        TensorPrimitives.Divide(power, count, power);
        return (power, value / count);
    }

    /// <summary>The blocks of a view, and null for those with a pixel that was not measured.</summary>
    [MethodImpl(Loop.Hot)]
    private static NoiseBlock?[][] Grid(View view, int step)
    {
        var data = view.Measured().AsSpan();
        var (rows, columns) = (view.Data.Shape.Rows, view.Data.Shape.Columns);
        int Count(int length) => Math.Max(length - Side + step, 0) / step;
        var grid = new NoiseBlock?[Count(rows)][];
        for (int row = 0; row < grid.Length; row++)
        {
            grid[row] = new NoiseBlock?[Count(columns)];
            for (int column = 0; column < grid[row].Length; column++)
            {
                var block = new NoiseBlock(view, data, step * ((row * columns) + column));
                grid[row][column] = double.IsNaN(block.Value) ? null : block;
            }
        }

        return grid;
    }

    /// <summary>Gives each block its ring, and returns those with no constant block within some steps.</summary>
    [MethodImpl(Loop.Hot)]
    private static List<NoiseBlock> Link(NoiseBlock?[][] grid, int step, int reach)
    {
        NoiseBlock? At(int row, int column) =>
            (uint)row < grid.Length && (uint)column < grid[row].Length ? grid[row][column] : null;
        bool hasConstant = grid.Any(row => row.Any(block => block is { IsConstant: true }));
        var kept = new List<NoiseBlock>();
        for (int row = 0, side = (2 * reach) + 1, apart = Side / step; row < grid.Length; row++)
        {
            for (int column = 0; column < grid[row].Length; column++)
            {
                var block = grid[row][column];
                for (int k = 0; hasConstant && block is not null && k < side * side; k++)
                {
                    var near = At(row - reach + (k / side), column - reach + (k % side));
                    block = near is { IsConstant: true } ? null : block;
                }

                if (block is null)
                {
                    continue;
                }

                double sum = 0;
                for (int k = 0; k < 9; k++)
                {
                    if (k != 4 && At(row + (((k / 3) - 1) * apart), column + (((k % 3) - 1) * apart))
                        is { IsConstant: false } neighbour)
                    {
                        block.Ring.Add(neighbour);
                        sum += neighbour.detail;
                    }
                }

                block.around = block.Ring.Count > 0 ? sum / block.Ring.Count : block.detail;
                kept.Add(block);
            }
        }

        return kept;
    }

    /// <summary>
    /// The measured pixels of a thin or riddled view, strip by strip, in rows of 8. White noise stays white in any
    /// order.
    /// </summary>
    private static View Packed(View view)
    {
        var (rows, columns) = (view.Data.Shape.Rows, view.Data.Shape.Columns);
        int[] order = [.. Enumerable.Range(0, rows * columns).Where(view.IsMeasured).OrderBy(i => i % columns / Side)];
        var shape = new Shape(Math.Max(order.Length / Side, 1), Side);
        NdArray Pack(NdArray values) =>
            new(shape, [.. Enumerable.Range(0, shape.Length).Select(i => i < order.Length ? values[order[i]] : 0)]);
        return new(Pack(view.Data), null, view.Psf) { Variance = view.Variance is { } map ? Pack(map) : null };
    }
}
