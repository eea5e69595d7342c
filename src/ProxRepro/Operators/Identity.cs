using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>x ↦ x.</summary>
public sealed class Identity(Shape shape) : LinearOperator(shape, shape)
{
    internal override double? TightBound => 1;

    internal override bool HasCirculantGram => true;

    internal override bool HasDiagonalGram => true;

    internal override bool PicksElements => true;

    internal override Signal Apply(Signal x) => x;

    internal override Signal Adjoint(Signal y) => y;

    internal override SparseMatrix ToMatrix() => SparseMatrix.Identity(InputShape.Length);

    private protected override double ComputeNormSquared() => 1;
}
