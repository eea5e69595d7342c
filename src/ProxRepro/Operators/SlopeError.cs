using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// (x, w) ↦ Dx − sw for an image and a field of slopes in units of s, and zero where D has no difference. As one
/// operator it has a bound that the FFT inverts, which the difference of its two parts has not.
/// </summary>
internal sealed class SlopeError : LinearOperator
{
    /// <summary>s. Auto gives all planes one metric, and slopes are smaller than their image.</summary>
    public const double Unit = 0.25;

    private readonly ImageGradient gradient;
    private readonly LinearOperator difference;

    public SlopeError(ProductSpace imageAndSlopes)
        : base(imageAndSlopes.Shape, imageAndSlopes.Parts[1].OutputShape)
    {
        var (image, slopes) = (imageAndSlopes.Parts[0], imageAndSlopes.Parts[1]);
        gradient = new ImageGradient(image.OutputShape);
        var inside = NdArray.FromFunction(OutputShape, (plane, row, column) =>
            (plane % 2 == 0 ? column + 1 < OutputShape.Columns : row + 1 < OutputShape.Rows) ? 1 : 0);
        difference = (gradient * image) - (new Diagonal(Unit * inside) * slopes);
    }

    public override string ToString() => "(gradient − slopes)";

    internal override Signal Apply(Signal x) => difference.Apply(x);

    internal override Signal Adjoint(Signal y) => difference.Adjoint(y);

    /// <summary>At each frequency the periodic operator is the row [D, −s], whose squared norm is |D|² + s².</summary>
    internal override Signal GramSymbol(Graph graph) => gradient.GramSymbol(graph).Plus(Unit * Unit);

    private protected override double ComputeNormSquared() =>
        InputShape.Length <= LargestProbedInput ? base.ComputeNormSquared() : gradient.NormSquared + (Unit * Unit);
}
