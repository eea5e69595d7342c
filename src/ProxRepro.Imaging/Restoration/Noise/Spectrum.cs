using System.Numerics;

namespace ProxRepro.Imaging;

/// <summary>Half spectra of one plane, as rows of columns / 2 + 1 frequencies.</summary>
internal static class Spectrum
{
    public static Complex[] Of(NdArray plane)
    {
        var layout = new Layout(plane.Shape, IsSpectrum: true);
        var half = Fourier.HalfSpectrum(plane);
        var values = new List<Complex>();
        for (int row = 0; row < plane.Shape.Rows; row++)
        {
            values.AddRange(Fourier.Row(half, layout, row));
        }

        return [.. values];
    }

    public static double[] Power(NdArray plane) =>
        Array.ConvertAll(Of(plane), value => (value * Complex.Conjugate(value)).Real);

    /// <summary>The squared gain of a blur at each frequency of a plane of the given shape.</summary>
    public static double[] Gain(NdArray psf, Shape shape)
    {
        var wrapped = new NdArray(shape);
        for (int i = 0; i < psf.Length; i++)
        {
            wrapped[i / psf.Shape.Columns % shape.Rows, i % psf.Shape.Columns % shape.Columns] += psf[i];
        }

        return Power(wrapped);
    }
}
