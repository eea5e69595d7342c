using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using ProxRepro.Engine.Kernels;
using MathNetFourier = MathNet.Numerics.IntegralTransforms.Fourier;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// Complex transforms of a batch of lines held side by side, so that vectors run across the lines. Lengths with only
/// small prime factors take Stockham's mixed-radix steps, because Math.NET is tens of times slower on all but powers of
/// two; the others go to Math.NET.
/// </summary>
internal sealed unsafe class BatchTransform(int length)
{
    private const int Batch = LineTransforms.Batch;
    private const int LargestRadix = 128;

    [ThreadStatic]
    private static NdArray? workspace;

    private readonly int[]? radices = Radices(length);

    private readonly (double Sin, double Cos)[] roots =
        [.. Enumerable.Range(0, length).Select(k => double.SinCosPi(2.0 * k / length))];

    /// <summary>Zeroed memory for a batch, valid on this thread until the next call.</summary>
    public Lines Begin()
    {
        int size = length * Batch;
        workspace = workspace?.Length >= 4 * size ? workspace : new NdArray(new Shape(4 * size));
        workspace.AsSpan()[..(2 * size)].Clear();
        return new Lines((double*)workspace.Address, size);
    }

    /// <summary>Transforms the first <paramref name="count"/> lines, and says where the results are.</summary>
    public Lines Run(Lines input, int count, bool inverse)
    {
        if (radices is null)
        {
            ByMathNet(input, count, inverse);
            return input;
        }

        var output = new Lines(input.Real + (2 * length * Batch), length * Batch);
        for (int stage = 0, done = 1; stage < radices.Length; done *= radices[stage++])
        {
            Step(input, output, done, radices[stage], inverse ? 1 : -1);
            (input, output) = (output, input);
        }

        return input;
    }

    private static int[]? Radices(int n)
    {
        var found = new List<int>();
        foreach (int radix in Enumerable.Range(2, LargestRadix - 1).Prepend(4))
        {
            for (; n % radix == 0; n /= radix)
            {
                found.Add(radix);
            }
        }

        return n == 1 ? [.. found] : null;
    }

    /// <summary>Joins transforms of length l into ones of length lp: Y[k, r] = Σ_j ω^(jk) X[k mod l, j, r].</summary>
    [SkipLocalsInit]
    [MethodImpl(Loop.Hot)]
    private void Step(Lines x, Lines y, int l, int p, double sign)
    {
        int m = length / (l * p), run = m * Batch;
        double** sources = stackalloc double*[2 * LargestRadix];
        Span<double> toReal = stackalloc double[2 * LargestRadix], toImaginary = stackalloc double[2 * LargestRadix];
        for (int k = 0, row = 0; k < l * p; k++, row = row + 1 == l ? 0 : row + 1)
        {
            for (int j = 0, turn = 0; j < p; j++, turn += turn + (k * m) >= length ? (k * m) - length : k * m)
            {
                sources[2 * j] = x.Real + (((row * p) + j) * run);
                sources[(2 * j) + 1] = x.Imaginary + (((row * p) + j) * run);
                (toReal[2 * j], toReal[(2 * j) + 1]) = (roots[turn].Cos, -sign * roots[turn].Sin);
                (toImaginary[2 * j], toImaginary[(2 * j) + 1]) = (sign * roots[turn].Sin, roots[turn].Cos);
            }

            WeightedSum.Compute(sources, toReal[..(2 * p)], y.Real + (k * run), 0, run);
            WeightedSum.Compute(sources, toImaginary[..(2 * p)], y.Imaginary + (k * run), 0, run);
        }
    }

    private void ByMathNet(Lines lines, int count, bool inverse)
    {
        var values = new Complex[length];
        for (int line = 0; line < count; line++)
        {
            for (int k = 0; k < length; k++)
            {
                values[k] = new Complex(lines.Real[(k * Batch) + line], lines.Imaginary[(k * Batch) + line]);
            }

            MathNetFourier.Forward(values, FourierOptions.NoScaling | (inverse ? FourierOptions.InverseExponent : 0));
            for (int k = 0; k < length; k++)
            {
                lines.Real[(k * Batch) + line] = values[k].Real;
                lines.Imaginary[(k * Batch) + line] = values[k].Imaginary;
            }
        }
    }

    /// <summary>Element k of a line lies at k·Batch + (the line's number).</summary>
    internal readonly struct Lines(double* real, int size)
    {
        public double* Real => real;

        public double* Imaginary => real + size;
    }
}
