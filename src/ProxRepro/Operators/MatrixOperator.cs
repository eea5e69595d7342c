using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>A dense matrix that acts on arrays in row-major order, and gives a vector.</summary>
public sealed class MatrixOperator : LinearOperator
{
    private readonly NdArray matrix;

    /// <summary>Creates the operator.</summary>
    /// <param name="matrix">The matrix; a vector is one row.</param>
    /// <param name="inputShape">A shape with one element per column; null for a vector.</param>
    public MatrixOperator(NdArray matrix, Shape? inputShape = null)
        : base(inputShape ?? new Shape(matrix.Shape.Columns), new Shape(matrix.Shape.Rows))
    {
        this.matrix = Require.FiniteCopy(matrix, "The matrix");
        if (matrix.Shape.Planes > 1 || InputShape.Length != matrix.Shape.Columns)
        {
            throw new ArgumentException(
                $"The matrix has shape {matrix.Shape}, but needs one plane and {InputShape.Length} columns.");
        }
    }

    internal override bool HasEntries => true;

    /// <inheritdoc/>
    public override string ToString() => $"Matrix({OutputShape}×{InputShape.Length})";

    internal override Signal Apply(Signal x) => x.Linear(Multiply, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(MultiplyTransposed, InputShape);

    internal override SparseMatrix ToMatrix() => SparseMatrix.FromEntries(
        OutputShape.Length,
        InputShape.Length,
        Enumerable.Range(0, matrix.Length).Where(k => matrix[k] != 0)
            .Select(k => (k / InputShape.Length, k % InputShape.Length, matrix[k])));

    private void Multiply(ReadOnlySpan<double> x, double _, Span<double> y)
    {
        for (int row = 0; row < y.Length; row++)
        {
            y[row] = TensorPrimitives.Dot(matrix.Row(0, row), x);
        }
    }

    private void MultiplyTransposed(ReadOnlySpan<double> y, double _, Span<double> x)
    {
        x.Clear();
        for (int row = 0; row < y.Length; row++)
        {
            TensorPrimitives.MultiplyAddEstimate(matrix.Row(0, row), y[row], x, x);
        }
    }
}
