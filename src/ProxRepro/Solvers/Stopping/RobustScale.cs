using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>The typical size of an array's entries, robust to outliers: a winsorised root mean square.</summary>
internal static class RobustScale
{
    /// <summary>For images: hot pixels and stars may take up 2% of the entries without inflating the scale.</summary>
    public const double ImageQuantile = 0.98;

    /// <summary>For small problems, where even one outlier is a large fraction of the entries.</summary>
    public const double Median = 0.5;

    /// <summary>Cheap to sort, and still with about 80 entries above <see cref="ImageQuantile"/>.</summary>
    private const int SampleLength = 4096;

    /// <summary>Its multiples modulo 1 are a low-discrepancy sequence, which favours no row or column.</summary>
    private const double InverseGoldenRatio = 0.6180339887498949;

    /// <summary>The root mean square of a fixed sample, after clipping its magnitudes at a quantile.</summary>
    /// <param name="x">The array.</param>
    /// <param name="quantile">The quantile of the nonzero magnitudes at which to clip.</param>
    /// <param name="centred">Whether to subtract the median first.</param>
    public static Scalar Of(Signal x, double quantile, bool centred = false)
    {
        double[] sample = new double[Math.Min(SampleLength, x.Shape.Length)];
        return x.Call(values => Measure(values, sample, quantile, centred));
    }

    private static double Measure(ReadOnlySpan<double> values, Span<double> sample, double quantile, bool centred)
    {
        for (int k = 0; k < sample.Length; k++)
        {
            sample[k] = values[sample.Length == values.Length ? k : (int)(k * InverseGoldenRatio % 1 * values.Length)];
        }

        if (centred)
        {
            sample.Sort();
            TensorPrimitives.Subtract(sample, sample[sample.Length / 2], sample);
        }

        TensorPrimitives.Abs(sample, sample);
        sample.Sort();
        int zeros = sample.LastIndexOf(0.0) + 1;
        double clip = zeros == sample.Length ? 0 : sample[zeros + (int)(quantile * (sample.Length - zeros - 1))];
        TensorPrimitives.Min(sample, clip, sample);
        return TensorPrimitives.Norm<double>(sample) / Math.Sqrt(sample.Length);
    }
}
