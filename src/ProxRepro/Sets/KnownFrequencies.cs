using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : x̂(k) = r̂(k) for all k in R}, where R includes the mirror −k of each of its frequencies.</summary>
public sealed class KnownFrequencies : ConvexSet
{
    private readonly NdArray reference;
    private readonly NdArray known;

    /// <summary>R = {0, …, count − 1}² and its mirror.</summary>
    public KnownFrequencies(NdArray reference, int count)
        : this(reference, (row, column) => row < count && column < count) =>
        Require.Positive(count, "The number of known frequencies");

    /// <summary>R = the nonzero pixels of a mask, which has frequency 0 at [0, 0], and its mirror.</summary>
    public KnownFrequencies(NdArray reference, NdArray mask)
        : this(reference, Selector(reference, mask))
    {
    }

    private KnownFrequencies(NdArray reference, Func<int, int, bool> isKnown)
    {
        this.reference = Require.FiniteCopy(reference, "The reference image");
        var (rows, columns) = (reference.Shape.Rows, reference.Shape.Columns);
        known = Fourier.Multiplier(
            reference.Shape, (i, j) => isKnown(i, j) || isKnown((rows - i) % rows, (columns - j) % columns) ? 1 : 0);
    }

    /// <inheritdoc/>
    public override Shape? Shape => reference.Shape;

    internal override bool ActsOnSpectrum => true;

    internal override Signal Project(Signal x) => x - Gap(x);

    internal override Signal Gap(Signal x) => Known(x.Spectrum() - x.Graph.Constant(reference).Spectrum());

    internal override Scalar Support(Signal y) => AffineSupport(y);

    internal override Signal NormalPart(Signal x) => Known(x.Spectrum());

    /// <summary>The multiplier that is 1 on R and 0 elsewhere.</summary>
    internal Signal Multiplier(Graph graph) => graph.Constant(known, new Layout(reference.Shape, true).Plane);

    private Signal Known(Signal spectrum) => spectrum.Times(Multiplier(spectrum.Graph)).Image();

    private static Func<int, int, bool> Selector(NdArray reference, NdArray mask)
    {
        Require.SameShape(new Layout(mask.Shape).Plane.Shape, new Layout(reference.Shape).Plane.Shape, "The mask");
        return (row, column) => mask[row, column] != 0;
    }
}
