using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// All partial derivatives of one order, by forward differences, of each plane or of a volume. A mixed one stands once,
/// times the root of how often it occurs, so that the norm of a pixel's values is that of the whole tensor.
/// </summary>
internal sealed class FiniteDifferences
{
    private readonly Shape shape;
    private readonly Voxel grid;
    private readonly Stencil stencil;

    /// <summary>For each derivative, its order along each axis, and its factor.</summary>
    private readonly (Voxel Orders, double Weight)[] components;

    /// <param name="shape">The input.</param>
    /// <param name="order">1 or 2.</param>
    /// <param name="spacing">The distances between planes, rows and columns; null for independent planes.</param>
    public FiniteDifferences(Shape shape, int order, double[]? spacing)
    {
        if (spacing is not null && (spacing.Length != 3 || shape.Planes < 2))
        {
            throw new ArgumentException(spacing.Length != 3
                ? $"A voxel has three sizes (depth, height, width), but got {spacing.Length}."
                : $"A volume needs two or more planes, but the shape is {shape}. Leave out the volume option.");
        }

        double[] h = Array.ConvertAll(spacing ?? [1, 1, 1], size => Require.Positive(size, "A voxel size"));
        int axes = spacing is not null ? 3 : shape.Rank > 1 ? 2 : 1;
        Voxel[] orders = order == 1
            ? [new(0, 0, 1), new(0, 1, 0), new(1, 0, 0)]
            : [new(0, 0, 2), new(0, 2, 0), new(0, 1, 1), new(2, 0, 0), new(1, 0, 1), new(1, 1, 0)];
        components = Array.ConvertAll(orders[..(order == 1 ? axes : axes * (axes + 1) / 2)], o => (
            o,
            Math.Sqrt(order / Math.Max(o.Slice, Math.Max(o.Row, o.Column)))
            / (Math.Pow(h[0], o.Slice) * Math.Pow(h[1], o.Row) * Math.Pow(h[2], o.Column))));

        (this.shape, grid) = (shape, Voxel.Of(shape) with { Slice = spacing is null ? 1 : shape.Planes });
        stencil = new Stencil(grid, [.. components.SelectMany(Taps)]);
        OutputShape = shape.Rank == 1 ? shape
            : new Shape(components.Length * shape.Planes / grid.Slice, grid.Slice * grid.Row, grid.Column);
    }

    public Shape OutputShape { get; }

    /// <summary>Exact for the gradient, and otherwise a bound: a difference of n values has norm 2 cos(π/2n).</summary>
    public double NormSquared => Gain(
        Eigenvalue(grid.Slice - 1, 2 * grid.Slice),
        Eigenvalue(grid.Row - 1, 2 * grid.Row),
        Eigenvalue(grid.Column - 1, 2 * grid.Column));

    /// <summary>The bound that holds for every size.</summary>
    public double LargestGain => Gain(4, 4, 4);

    public Signal Apply(Signal x) => x.Linear(stencil, OutputShape);

    public Signal Adjoint(Signal y) => y.Linear(stencil with { IsAdjoint = true }, shape);

    /// <summary>The Gram operator of the periodic differences, which add those across the border.</summary>
    public Signal GramSymbol(Graph graph)
    {
        var layout = Fourier.MultiplierLayout(shape, grid.Slice > 1);
        var symbol = graph.Shared(this, () =>
        {
            double[] deep = Eigenvalues(grid.Slice), down = Eigenvalues(grid.Row), across = Eigenvalues(grid.Column);
            return Fourier.Multiplier(layout, (slice, row, column) => Gain(deep[slice], down[row], across[column]));
        });
        return graph.Constant(symbol, layout);

        static double[] Eigenvalues(int n) => [.. Enumerable.Range(0, n).Select(k => Eigenvalue(k, n))];
    }

    /// <summary>4 sin²(πk/n), an eigenvalue of the second difference with period n.</summary>
    private static double Eigenvalue(int k, int n) => 4 * Math.Pow(double.SinPi((double)k / n), 2);

    [MethodImpl(Loop.Hot)]
    private double Gain(double deep, double down, double across)
    {
        static double Power(double x, int n) => n == 0 ? 1 : n == 1 ? x : x * x;
        double sum = 0;
        foreach (var (o, weight) in components)
        {
            sum += weight * weight * Power(deep, o.Slice) * Power(down, o.Row) * Power(across, o.Column);
        }

        return sum;
    }

    private IEnumerable<Tap> Taps((Voxel Orders, double Weight) component, int index)
    {
        static double Binomial(int n, int k) => ((n - k) % 2 == 0 ? 1 : -1) * (n == 2 && k == 1 ? 2 : 1);
        var (o, weight) = component;
        var size = new Voxel(o.Slice + 1, o.Row + 1, o.Column + 1);
        for (int k = size.IndexOf(o); k >= 0; k--)
        {
            var at = size.PositionOf(k);
            double factor = Binomial(o.Slice, at.Slice) * Binomial(o.Row, at.Row) * Binomial(o.Column, at.Column);
            yield return new Tap(index, at, weight * factor, grid - o);
        }
    }
}
