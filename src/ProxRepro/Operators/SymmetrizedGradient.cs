using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// E, the symmetrised gradient of the fields (u, v) that <see cref="ImageGradient"/> gives: each pair of planes gives
/// ∂ₓu, ∂ᵧv and (∂ᵧu + ∂ₓv)/√2, so that a pixel's norm is the Frobenius norm. Differences that would reach the last
/// column of u or the last row of v are zero, so E of the gradient of an affine image is zero everywhere.
/// </summary>
public sealed class SymmetrizedGradient : LinearOperator
{
    private readonly ImageGradient gradient;

    /// <summary>Creates the operator for fields of a shape, which has two planes for each image.</summary>
    public SymmetrizedGradient(Shape shape)
        : base(shape, shape.Planes % 2 == 0
            ? new Shape(shape.Planes / 2 * 3, shape.Rows, shape.Columns)
            : throw new ArgumentException(
                $"A field has two planes for each image, but the shape is {shape}. Give the shape of a gradient.")) =>
        gradient = new ImageGradient(shape);

    internal override Signal Apply(Signal x) => x.Linear(Differentiate, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(Diverge, InputShape);

    /// <summary>‖Ew‖ ≤ ‖Dw‖, since the symmetric part of a matrix is its projection.</summary>
    internal override Signal GramSymbol(Graph graph) => gradient.GramSymbol(graph);

    private protected override double ComputeNormSquared() =>
        InputShape.Length <= LargestProbedInput ? base.ComputeNormSquared() : gradient.NormSquared;

    private void Differentiate(ReadOnlySpan<double> field, double _, Span<double> strain)
    {
        var (rows, columns, pixels) = (InputShape.Rows, InputShape.Columns, InputShape.PlaneLength);
        for (int image = 0; image < InputShape.Planes / 2; image++)
        {
            ReadOnlySpan<double> u = field[(2 * image * pixels)..], v = u[pixels..];
            Span<double> xx = strain[(3 * image * pixels)..], yy = xx[pixels..], xy = yy[pixels..];
            for (int i = 0, k = 0; i < rows; i++)
            {
                for (int j = 0; j < columns; j++, k++)
                {
                    bool inRow = j + 1 < columns, inColumn = i + 1 < rows;
                    xx[k] = inRow && j > 0 ? u[k] - u[k - 1] : 0;
                    yy[k] = inColumn && i > 0 ? v[k] - v[k - columns] : 0;
                    xy[k] = inRow && inColumn ? Math.Sqrt(0.5) * (u[k + columns] - u[k] + v[k + 1] - v[k]) : 0;
                }
            }
        }
    }

    private void Diverge(ReadOnlySpan<double> strain, double _, Span<double> field)
    {
        var (rows, columns, pixels) = (InputShape.Rows, InputShape.Columns, InputShape.PlaneLength);
        field.Clear();
        for (int image = 0; image < InputShape.Planes / 2; image++)
        {
            ReadOnlySpan<double> xx = strain[(3 * image * pixels)..], yy = xx[pixels..], xy = yy[pixels..];
            Span<double> u = field[(2 * image * pixels)..], v = u[pixels..];
            for (int i = 0, k = 0; i < rows; i++)
            {
                for (int j = 0; j < columns; j++, k++)
                {
                    bool inRow = j + 1 < columns, inColumn = i + 1 < rows;
                    Spread(u, k, k - 1, xx[k], inRow && j > 0);
                    Spread(v, k, k - columns, yy[k], inColumn && i > 0);
                    Spread(u, k + columns, k, Math.Sqrt(0.5) * xy[k], inRow && inColumn);
                    Spread(v, k + 1, k, Math.Sqrt(0.5) * xy[k], inRow && inColumn);
                }
            }
        }

        static void Spread(Span<double> w, int ahead, int behind, double value, bool inside)
        {
            if (inside)
            {
                w[ahead] += value;
                w[behind] -= value;
            }
        }
    }
}
