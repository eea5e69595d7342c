using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>⟨x, y⟩ of two images, from their pixels or, by Parseval's identity, from their half spectra.</summary>
internal sealed unsafe record InnerProduct : FusibleKernel
{
    public static InnerProduct Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        var layout = block.Layout;
        double sum = 0;
        for (int plane = 0; plane < block.Planes; plane++)
        {
            double* x = block.Input(0, plane), y = block.Input(1, plane);
            sum += Loop.Dot(x, y, block.Length);
            if (layout.IsSpectrum)
            {
                // Every frequency stands for its mirror too, except column 0 and the Nyquist column.
                sum -= HalfOfColumn(block, x, y, 0);
                sum -= layout.Shape.Columns % 2 == 0 ? HalfOfColumn(block, x, y, layout.Shape.Columns) : 0;
            }
        }

        return layout.IsSpectrum ? 2 * sum / layout.Shape.PlaneLength : sum;
    }

    public override void Trace(IPosition at)
    {
        var (layout, columns) = (at.Layout, at.Layout.Shape.Columns);
        double Weight(int k) => (k / 2 == 0 || k / 2 * 2 == columns ? 1.0 : 2.0) / layout.Shape.PlaneLength;
        var weight = layout.IsSpectrum ? at.ByColumn("Parseval", Weight) : 1;
        for (int plane = 0; plane < layout.Planes; plane++)
        {
            at.Accumulate(at.Input(0, plane) * weight, at.Input(1, plane));
        }
    }

    [MethodImpl(Loop.Inline)]
    private static double HalfOfColumn(in Block block, double* x, double* y, int offset)
    {
        int pitch = block.Layout.Pitch, first = offset - (block.Start % pitch);
        double sum = 0;
        for (int i = first < 0 ? first + pitch : first; i < block.Length; i += pitch)
        {
            sum += (x[i] * y[i]) + (x[i + 1] * y[i + 1]);
        }

        return sum / 2;
    }
}
