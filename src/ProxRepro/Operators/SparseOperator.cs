using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>A sparse matrix that acts on arrays in row-major order.</summary>
public class SparseOperator : LinearOperator
{
    private readonly SparseMatrix matrix;
    private readonly SparseProduct forward;
    private readonly SparseProduct backward;

    /// <summary>Creates the matrix from its entries, counted from 0. Entries at the same place add up.</summary>
    public SparseOperator(Shape inputShape, Shape outputShape, IEnumerable<(int Row, int Column, double Value)> entries)
        : this(inputShape, outputShape, SparseMatrix.FromEntries(outputShape.Length, inputShape.Length, entries))
    {
    }

    internal SparseOperator(Shape inputShape, Shape outputShape, SparseMatrix matrix)
        : base(inputShape, outputShape) =>
        (this.matrix, forward, backward) = (matrix, new SparseProduct(matrix), new SparseProduct(matrix.Transposed()));

    internal override bool HasEntries => true;

    internal override Signal Apply(Signal x) =>
        x.Linear(x.Graph.Shared(forward, () => forward.For(x.Graph.Team)), OutputShape);

    internal override Signal Adjoint(Signal y) =>
        y.Linear(y.Graph.Shared(backward, () => backward.For(y.Graph.Team)), InputShape);

    internal override SparseMatrix ToMatrix() => matrix;
}
