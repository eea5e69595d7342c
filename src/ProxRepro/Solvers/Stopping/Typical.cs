using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>Sizes of an array's entries that a few large ones do not sway, from a fixed sample.</summary>
internal static class Typical
{
    /// <summary>The share of an image that is taken to be ordinary.</summary>
    public const double Most = 0.98;

    private const int SampleLength = 4096;

    /// <summary>The root mean square, after the largest of the nonzero entries are cut down to the next.</summary>
    /// <param name="x">The array.</param>
    /// <param name="kept">The share of the nonzero entries that stay as they are.</param>
    /// <param name="centred">Whether to measure from the median and not from 0.</param>
    public static Scalar Size(Signal x, double kept, bool centred = false)
    {
        double[] sample = new double[Math.Min(SampleLength, x.Shape.Length)];
        return x.Call(values => Measure(values, sample, kept, centred));
    }

    private static double Measure(ReadOnlySpan<double> values, Span<double> sample, double kept, bool centred)
    {
        for (int k = 0; k < sample.Length; k++)
        {
            // Steps of the golden ratio meet no row or column more often than another.
            sample[k] = values[sample.Length == values.Length ? k : (int)(k * 0.6180339887498949 % 1 * values.Length)];
        }

        if (centred)
        {
            sample.Sort();
            TensorPrimitives.Subtract(sample, sample[sample.Length / 2], sample);
        }

        TensorPrimitives.Abs(sample, sample);
        sample.Sort();
        int zeros = sample.LastIndexOf(0.0) + 1;
        double cut = zeros == sample.Length ? 0 : sample[zeros + (int)(kept * (sample.Length - zeros - 1))];
        TensorPrimitives.Min(sample, cut, sample);
        return TensorPrimitives.Norm<double>(sample) / Math.Sqrt(sample.Length);
    }
}
