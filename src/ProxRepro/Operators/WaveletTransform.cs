using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>
/// The periodic Daubechies wavelet transform of each plane, with the coarse approximation at the top left. It is
/// orthonormal at any size: the last sample of an odd length passes to the approximation unchanged.
/// </summary>
public sealed class WaveletTransform : OrthonormalTransform
{
    private readonly double[] filter;
    private readonly (int Rows, int Columns)[] sizes;

    /// <summary>Creates the transform.</summary>
    /// <param name="shape">Any shape.</param>
    /// <param name="moments">The vanishing moments, from 1 (Haar) to 10: N gives dbN, with 2N taps.</param>
    /// <param name="levels">How often to halve the size. An axis stops at length 1.</param>
    public WaveletTransform(Shape shape, int moments = 4, int levels = 4)
        : base(shape)
    {
        filter = Daubechies.LowPass(moments);
        Require.Positive(levels, "The number of levels");
        List<(int Rows, int Columns)> halved = [(shape.Rows, shape.Columns)];
        do
        {
            halved.Add(((halved[^1].Rows + 1) / 2, (halved[^1].Columns + 1) / 2));
        }
        while (halved.Count <= levels && halved[^1] != (1, 1));
        sizes = [.. halved];
    }

    /// <summary>1 at each detail coefficient and 0 on the approximation: the usual weights of an ℓ1 penalty.</summary>
    public NdArray DetailMask()
    {
        var mask = NdArray.Filled(OutputShape, 1);
        for (int line = 0; line < OutputShape.Planes * sizes[^1].Rows; line++)
        {
            mask.Row(line / sizes[^1].Rows, line % sizes[^1].Rows)[..sizes[^1].Columns].Clear();
        }

        return mask;
    }

    /// <inheritdoc/>
    public override string ToString() => $"Wavelet(db{filter.Length / 2}, {sizes.Length - 1} levels)";

    internal override Signal Apply(Signal x) => Transform(x, inverse: false);

    internal override Signal Adjoint(Signal y) => Transform(y, inverse: true);

    private Signal Transform(Signal x, bool inverse) => x.Linear(
        x.Graph.Shared((this, inverse), () => new WaveletPyramid(filter, sizes[..^1], inverse, x.Graph.Team)).Run,
        InputShape);
}
