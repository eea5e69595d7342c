using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>c·L, which keeps the structure of L.</summary>
internal sealed class ScaledOperator(double factor, LinearOperator inner)
    : LinearOperator(inner.InputShape, inner.OutputShape)
{
    private readonly double square = Require.Positive(factor * factor, "The square of an operator's factor");

    internal override double CustomaryNormSquared => square * inner.CustomaryNormSquared;

    internal override double? TightBound => square * inner.TightBound;

    internal override bool ActsOnSpectrum => inner.ActsOnSpectrum;

    internal override bool HasCirculantGram => inner.HasCirculantGram;

    internal override bool HasDiagonalGram => inner.HasDiagonalGram;

    internal override bool HasEntries => inner.HasEntries;

    internal override bool PicksElements => inner.PicksElements;

    public override string ToString() => $"{Require.Show(factor)} {inner}";

    internal override Signal Apply(Signal x) => factor * inner.Apply(x);

    internal override Signal Adjoint(Signal y) => factor * inner.Adjoint(y);

    internal override Signal GramSymbol(Graph graph) => square * inner.GramSymbol(graph);

    internal override Signal? GramSymbolByPlane(Graph graph) =>
        inner.GramSymbolByPlane(graph) is { } planes ? square * planes : null;

    internal override Signal GramDiagonal(Graph graph) => square * inner.GramDiagonal(graph);

    internal override SparseMatrix? ToMatrix() => inner.ToMatrix()?.Scaled(factor);

    private protected override double ComputeNormSquared() => square * inner.NormSquared;
}
