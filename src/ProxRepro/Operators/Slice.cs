using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Consecutive elements of an array, in a shape of their own: one part of a product space.</summary>
internal sealed class Slice(Shape whole, int offset, Shape part, string name) : LinearOperator(whole, part)
{
    public bool TakesWholePlanes =>
        new Layout(InputShape).Plane == new Layout(OutputShape).Plane && offset % InputShape.PlaneLength == 0;

    internal override double? TightBound => 1;

    internal override bool HasCirculantGram => InputShape.Length == OutputShape.Length;

    internal override bool HasDiagonalGram => true;

    internal override bool PicksElements => true;

    public override string ToString() => name;

    internal override Signal Apply(Signal x) => x.Linear(Take, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(Place, InputShape);

    internal override Signal? GramSymbolByPlane(Graph graph)
    {
        if (!TakesWholePlanes || HasCirculantGram)
        {
            return null;
        }

        var layout = new Layout(InputShape, IsSpectrum: true);
        return graph.Constant(
            graph.Shared((this, layout), () =>
            {
                var mask = new NdArray(new Shape(layout.Length));
                int first = offset / InputShape.PlaneLength;
                mask.AsSpan().Slice(first * layout.PlaneLength, OutputShape.Planes * layout.PlaneLength).Fill(1);
                return mask;
            }),
            layout);
    }

    internal override Signal GramDiagonal(Graph graph) => Adjoint(graph.Ones(new Layout(OutputShape)));

    internal override SparseMatrix ToMatrix() => SparseMatrix.FromEntries(
        OutputShape.Length,
        InputShape.Length,
        Enumerable.Range(0, OutputShape.Length).Select(k => (k, offset + k, 1.0)));

    private protected override double ComputeNormSquared() => 1;

    private void Take(ReadOnlySpan<double> x, double _, Span<double> y) => x.Slice(offset, y.Length).CopyTo(y);

    private void Place(ReadOnlySpan<double> y, double _, Span<double> x)
    {
        x[..offset].Clear();
        y.CopyTo(x[offset..]);
        x[(offset + y.Length)..].Clear();
    }
}
