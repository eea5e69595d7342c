namespace ProxRepro.Imaging;

/// <summary>A part of one channel of one observation: a rectangle of an image, or a block of a volume.</summary>
/// <param name="Data">The values, with a first guess at the unknown ones.</param>
/// <param name="Known">
/// 1 at the observed pixels and 0 at masked ones, NaN, fill and outliers; null if all are 1.
/// </param>
/// <param name="Psf">With odd sizes and a sum of 1, and with several planes if the data has.</param>
internal record View(NdArray Data, NdArray? Known, NdArray Psf)
{
    /// <summary>1 where the value is only a lower bound; null if there is no such pixel.</summary>
    public NdArray? Saturated { get; init; }

    /// <summary>The noise variance of each pixel, relative to that at the mean value; null if all are 1.</summary>
    public NdArray? Variance { get; init; }

    /// <summary>For a colour difference, the brightness, which its noise follows; otherwise null.</summary>
    public NdArray? Brightness { get; init; }

    /// <summary>Whether outliers were found anywhere in the observation, so that the misfit should be robust.</summary>
    public bool HasOutliers { get; init; }

    public int BlurSize => Math.Max(Psf.Shape.Rows, Psf.Shape.Columns);

    public double KnownCount => Known?.Sum() ?? Data.Length;

    public bool IsKnown(int index) => Known is null || Known[index] != 0;

    public bool IsMeasured(int index) => IsKnown(index) && (Saturated is null || Saturated[index] == 0);

    public double RelativeVariance(int index) => Variance is null ? 1 : Variance[index];

    /// <summary>The data, with NaN where it is unknown or saturated.</summary>
    public NdArray Measured()
    {
        var values = Known is null && Saturated is null ? Data : Data.Clone();
        for (int i = 0; values != Data && i < values.Length; i++)
        {
            values[i] = IsMeasured(i) ? values[i] : double.NaN;
        }

        return values;
    }

    /// <summary>The root mean square of <see cref="Detail()"/> over the first views of several patches.</summary>
    public static double Detail(View[][] patches) =>
        Math.Sqrt(patches.Average(patch => Math.Pow(patch[0].Detail(), 2)));

    /// <summary>The root mean square gradient of the first plane after 2×2 binning, which damps the noise.</summary>
    public double Detail()
    {
        var data = Data.AsSpan();
        var (sum, count, columns) = (0.0, 0, Data.Shape.Columns);
        for (int row = 0; row + 3 < Data.Shape.Rows; row += 2)
        {
            for (int i = row * columns; i + 3 < (row + 1) * columns; i += 2, count++)
            {
                double here = Mean(data, i), across = Mean(data, i + 2), down = Mean(data, i + (2 * columns));
                sum += (((across - here) * (across - here)) + ((down - here) * (down - here))) / RelativeVariance(i);
            }
        }

        return Math.Sqrt(sum / Math.Max(count, 1));

        double Mean(Span<double> x, int i) => (x[i] + x[i + 1] + x[i + columns] + x[i + columns + 1]) / 4;
    }
}
