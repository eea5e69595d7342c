using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>L*, which swaps the roles of LL* and L*L.</summary>
internal sealed class Transpose(LinearOperator original) : LinearOperator(original.OutputShape, original.InputShape)
{
    public LinearOperator Original => original;

    internal override double? TightBound => original.PreservesAngles ? original.NormSquared : null;

    internal override bool ActsOnSpectrum => original.ActsOnSpectrum;

    internal override bool HasCirculantGram => HasDiagonalGram || (ActsOnSpectrum && original.HasCirculantGram);

    internal override bool HasDiagonalGram => original.TightBound is not null;

    internal override bool HasEntries => original.HasEntries;

    public override string ToString() => $"({original})*";

    internal override Signal Apply(Signal x) => original.Adjoint(x);

    internal override Signal Adjoint(Signal y) => original.Apply(y);

    // A filter commutes with its adjoint.
    internal override Signal GramSymbol(Graph graph) =>
        ActsOnSpectrum ? original.GramSymbol(graph) : base.GramSymbol(graph);

    internal override SparseMatrix? ToMatrix() => original.ToMatrix()?.Transposed() ?? base.ToMatrix();

    private protected override double ComputeNormSquared() => original.NormSquared;
}
