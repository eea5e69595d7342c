using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>AB, with as much of the structure of B*(A*A)B as its parts reveal.</summary>
internal sealed class Composition : LinearOperator
{
    private const int MostProductTerms = 50_000_000;

    private readonly LinearOperator outer;
    private readonly LinearOperator inner;
    private readonly string? name;

    public Composition(LinearOperator outer, LinearOperator inner, string? name = null)
        : base(inner.InputShape, outer.OutputShape)
    {
        Require.SameShape(inner.OutputShape, outer.InputShape, $"The output of {inner}, which goes into {outer},");
        (this.outer, this.inner, this.name) = (outer, inner, name);
    }

    internal override double? TightBound => outer.TightBound * inner.TightBound;

    internal override bool ActsOnSpectrum => outer.ActsOnSpectrum && inner.ActsOnSpectrum;

    internal override bool HasCirculantGram =>
        inner.HasCirculantGram && (outer.PreservesAngles || (InnerCommutesWithFilters && outer.HasCirculantGram));

    internal override bool HasDiagonalGram =>
        inner.PicksElements ? outer.HasDiagonalGram : outer.PreservesAngles && inner.HasDiagonalGram;

    internal override bool HasEntries => outer.HasEntries || inner.HasEntries;

    internal override bool PicksElements => outer.PicksElements && inner.PicksElements;

    /// <summary>Whether it convolves some planes of a product space, and reads no others.</summary>
    internal bool ConvolvesPart => outer is Convolution && inner is Slice { TakesWholePlanes: true };

    private bool InnerCommutesWithFilters =>
        inner.ActsOnSpectrum || inner is Identity || inner is Slice { TakesWholePlanes: true };

    public override string ToString() => name ?? $"{outer} ∘ {inner}";

    internal override Signal Apply(Signal x) => outer.Apply(inner.Apply(x));

    internal override Signal Adjoint(Signal y) => inner.Adjoint(outer.Adjoint(y));

    internal override Signal GramSymbol(Graph graph) => InnerCommutesWithFilters
        ? inner.GramSymbol(graph).Times(outer.GramSymbol(graph))
        : outer.NormSquared * inner.GramSymbol(graph);

    internal override Signal? GramSymbolByPlane(Graph graph) => inner.GramSymbolByPlane(graph) is not { } planes ? null
        : inner is Slice && outer.GramSymbol(graph) is { Layout.IsVolume: false } symbol ? planes.Times(symbol)
        : outer.NormSquared * planes;

    // If B picks elements and D is diagonal, B*DB is diagonal, and so equals its product with ones.
    internal override Signal GramDiagonal(Graph graph) => inner.PicksElements
        ? inner.Adjoint(inner.Apply(graph.Ones(new Layout(InputShape))).Times(outer.GramDiagonal(graph)))
        : outer.NormSquared * inner.GramDiagonal(graph);

    internal override SparseMatrix? ToMatrix() =>
        inner.ToMatrix() is { } right && outer.ToMatrix() is { } left
        && (double)left.EntryCount * right.EntryCount / right.RowCount <= MostProductTerms
            ? left.Times(right)
            : base.ToMatrix();

    private protected override double ComputeNormSquared() => outer.PreservesAngles || inner.TightBound is not null
        ? outer.NormSquared * inner.NormSquared
        : NormSquaredFromMajorants();
}
