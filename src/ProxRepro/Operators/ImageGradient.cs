using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// D, the forward differences. Each plane gives two: along the rows, zero in the last column, and down the columns,
/// zero in the last row. A vector gives a vector.
/// </summary>
public sealed class ImageGradient(Shape shape)
    : LinearOperator(shape, shape.Rank == 1 ? shape : new Shape(2 * shape.Planes, shape.Rows, shape.Columns))
{
    internal override double CustomaryNormSquared => InputShape.Rank == 1 ? 4 : 8;

    internal override Signal Apply(Signal x) => x.Linear(Differences.Instance, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(DifferencesAdjoint.Instance, InputShape);

    /// <summary>The periodic Laplacian, which adds the differences across the border.</summary>
    internal override Signal GramSymbol(Graph graph)
    {
        var symbol = graph.Shared(this, () =>
        {
            double[] down = Eigenvalues(InputShape.Rows), across = Eigenvalues(InputShape.Columns);
            return Fourier.Multiplier(InputShape, (row, column) => down[row] + across[column]);
        });
        return graph.Constant(symbol, new Layout(InputShape, true).Plane);

        static double[] Eigenvalues(int n) => [.. Enumerable.Range(0, n).Select(k => Eigenvalue(k, n))];
    }

    private protected override double ComputeNormSquared() =>
        Eigenvalue(InputShape.Rows - 1, 2 * InputShape.Rows)
        + Eigenvalue(InputShape.Columns - 1, 2 * InputShape.Columns);

    /// <summary>4 sin²(πk/n), an eigenvalue of the second difference with period n.</summary>
    private static double Eigenvalue(int k, int n) => 4 * Math.Pow(double.SinPi((double)k / n), 2);
}
