using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNetFourier = MathNet.Numerics.IntegralTransforms.Fourier;

namespace ProxRepro.Transforms;

/// <summary>The fallback where FFTW is missing: Math.NET's complex transform, a line at a time.</summary>
internal sealed unsafe class ManagedTransforms(Layout layout) : LineTransforms(layout)
{
    public override void RowsForward(double* pixels, double* spectrum, int count)
    {
        var line = new Complex[Columns];
        for (int row = 0; row < count; row++, pixels += Columns, spectrum += Pitch)
        {
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = pixels[i];
            }

            Transform(line, inverse: false);
            line.AsSpan(0, Frequencies).CopyTo(new Span<Complex>(spectrum, Frequencies));
        }
    }

    public override void RowsInverse(double* spectrum, double* pixels, int count)
    {
        var line = new Complex[Columns];
        for (int row = 0; row < count; row++, pixels += Columns, spectrum += Pitch)
        {
            var half = (Complex*)spectrum;
            for (int k = 0; k < line.Length; k++)
            {
                line[k] = k < Frequencies ? half[k] : Complex.Conjugate(half[Columns - k]);
            }

            Transform(line, inverse: true);
            for (int i = 0; i < line.Length; i++)
            {
                pixels[i] = line[i].Real;
            }
        }
    }

    public override void ColumnsInPlace(double* spectrum, int count, bool inverse)
    {
        var line = new Complex[Rows];
        for (var column = (Complex*)spectrum; count-- > 0; column++)
        {
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = column[i * (Pitch / 2)];
            }

            Transform(line, inverse);
            for (int i = 0; i < line.Length; i++)
            {
                column[i * (Pitch / 2)] = line[i];
            }
        }
    }

    private static void Transform(Complex[] line, bool inverse) =>
        MathNetFourier.Forward(line, FourierOptions.NoScaling | (inverse ? FourierOptions.InverseExponent : 0));
}
