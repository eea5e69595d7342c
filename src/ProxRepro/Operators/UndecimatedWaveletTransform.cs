using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>
/// The periodic Daubechies wavelet transform of each plane without subsampling, which commutes with shifts. It gives
/// 3·levels + 1 bands of the input's shape, one after the other: three of details for each level from the finest, and
/// then the approximation. It keeps the norm, so its adjoint undoes it.
/// </summary>
public sealed class UndecimatedWaveletTransform : LinearOperator
{
    private const int MostLevels = 16;

    private readonly double[] low, high;
    private readonly int levels;

    /// <summary>Creates the transform.</summary>
    /// <param name="shape">Any shape.</param>
    /// <param name="moments">The vanishing moments, from 1 (Haar) to 10: N gives dbN, with 2N taps.</param>
    /// <param name="levels">The number of scales, each twice as coarse as the last.</param>
    public UndecimatedWaveletTransform(Shape shape, int moments = 4, int levels = 4)
        : base(shape, levels is >= 1 and <= MostLevels
            ? new Shape(((3 * levels) + 1) * shape.Planes, shape.Rows, shape.Columns)
            : throw new ArgumentException($"There cannot be {levels} levels. Give 1 to {MostLevels}."))
    {
        this.levels = levels;
        low = [.. Daubechies.LowPass(moments).Select(tap => tap / Math.Sqrt(2))];
        high = [.. low.Select((_, k) => (k % 2 == 0 ? 1 : -1) * low[^(k + 1)])];
    }

    internal override bool HasCirculantGram => true;

    internal override bool HasDiagonalGram => true;

    /// <summary>1 at each detail coefficient and 0 on the approximation: the usual weights of an ℓ1 penalty.</summary>
    public NdArray DetailMask()
    {
        var mask = NdArray.Filled(OutputShape, 1);
        mask.AsSpan()[^InputShape.Length..].Clear();
        return mask;
    }

    /// <inheritdoc/>
    public override string ToString() => $"UndecimatedWavelet(db{low.Length / 2}, {levels} levels)";

    internal override Signal Apply(Signal x) => x.Linear(Cascade(x.Graph).Analyse, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(Cascade(y.Graph).Synthesise, InputShape);

    private protected override double ComputeNormSquared() => 1;

    private FilterCascade Cascade(Graph graph) => graph.Shared(this, () => new FilterCascade(InputShape, low, high));
}
