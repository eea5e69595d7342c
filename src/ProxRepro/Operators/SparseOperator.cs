using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>A sparse matrix that acts on arrays in row-major order.</summary>
public class SparseOperator : LinearOperator
{
    private readonly SparseMatrix matrix;
    private readonly Func<Team, ArrayMap> forward, backward;

    /// <summary>Creates the matrix from its entries, counted from 0. Entries at the same place add up.</summary>
    public SparseOperator(Shape inputShape, Shape outputShape, IEnumerable<(int Row, int Column, double Value)> entries)
        : this(inputShape, outputShape, SparseMatrix.FromEntries(outputShape.Length, inputShape.Length, entries))
    {
    }

    internal SparseOperator(Shape inputShape, Shape outputShape, SparseMatrix matrix, bool isRadial = false)
        : base(inputShape, outputShape)
    {
        this.matrix = matrix;
        var rings = isRadial ? RingProduct.TryCreate(matrix, inputShape) : null;
        forward = rings is null ? new SparseProduct(matrix).For : team => rings.For(team, transposed: false);
        backward = rings is null
            ? new SparseProduct(matrix.Transposed()).For
            : team => rings.For(team, transposed: true);
    }

    internal override bool HasEntries => true;

    internal override Signal Apply(Signal x) =>
        x.Linear(x.Graph.Shared(forward, () => forward(x.Graph.Team)), OutputShape);

    internal override Signal Adjoint(Signal y) =>
        y.Linear(y.Graph.Shared(backward, () => backward(y.Graph.Team)), InputShape);

    internal override SparseMatrix ToMatrix() => matrix;
}
