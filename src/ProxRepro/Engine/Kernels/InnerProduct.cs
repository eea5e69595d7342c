using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>⟨x, y⟩ of two images, or for their half spectra half of that of the whole spectra.</summary>
internal sealed unsafe record InnerProduct : FusibleKernel
{
    public static InnerProduct Instance { get; } = new();

    public override bool IgnoresPlanes => true;

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        var layout = block.Layout;
        double sum = 0;
        for (int plane = 0; plane < block.Planes; plane++)
        {
            TReal* x = block.Input(0, plane), y = block.Input(1, plane);
            sum += Loops<TReal>.Dot(x, y, block.Length);
            if (layout.IsSpectrum)
            {
                // Every frequency stands for its mirror too, except column 0 and the Nyquist column.
                sum -= HalfOfColumn(block, x, y, 0);
                sum -= layout.Shape.Columns % 2 == 0 ? HalfOfColumn(block, x, y, layout.Shape.Columns) : 0;
            }
        }

        return sum;
    }

    public override void Trace(IPosition at)
    {
        var (layout, columns) = (at.Layout, at.Layout.Shape.Columns);
        double Weight(int k) => k / 2 == 0 || k / 2 * 2 == columns ? 0.5 : 1;
        var weight = layout.IsSpectrum ? at.Periodic(this, layout.Pitch, Weight) : 1;
        for (int plane = 0; plane < layout.Planes; plane++)
        {
            at.Accumulate(at.Input(0, plane) * weight, at.Input(1, plane));
        }
    }

    [MethodImpl(Loop.Inline)]
    private static double HalfOfColumn<TReal>(in Block<TReal> block, TReal* x, TReal* y, int offset)
        where TReal : unmanaged
    {
        int pitch = block.Layout.Pitch, first = offset - (block.Start % pitch);
        double sum = 0;
        for (int i = first < 0 ? first + pitch : first; i < block.Length; i += pitch)
        {
            sum += (Real.ToDouble(x[i]) * Real.ToDouble(y[i])) + (Real.ToDouble(x[i + 1]) * Real.ToDouble(y[i + 1]));
        }

        return sum / 2;
    }
}
