namespace ProxRepro.Imaging;

/// <summary>A part of one channel of one observation, with all that its data term needs.</summary>
/// <param name="Data">The values, with a first guess at the unknown ones.</param>
/// <param name="Known">
/// 1 at the observed pixels and 0 at masked ones, NaN, fill and outliers; null if all are 1.
/// </param>
/// <param name="Psf">As <see cref="PointSpread.Normalize"/> returns it.</param>
internal sealed record View(NdArray Data, NdArray? Known, NdArray Psf)
{
    /// <summary>1 where the value is only a lower bound; null if there is no such pixel.</summary>
    public NdArray? Saturated { get; init; }

    /// <summary>The variance of each pixel over the square of the noise's deviation; null if all are 1.</summary>
    public NdArray? Variance { get; init; }

    public NoiseProfile Noise { get; init; } = new(0);

    /// <summary>Whether outliers were found anywhere in the observation, so that the misfit should be robust.</summary>
    public bool HasOutliers { get; init; }

    public int BlurSize => Math.Max(Psf.Shape.Rows, Psf.Shape.Columns);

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

    /// <summary>The data less a prediction of it, in deviations of the noise; 0 where nothing was measured.</summary>
    public NdArray Residual(NdArray fit)
    {
        var residual = Data - fit;
        var values = residual.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = IsMeasured(i) ? values[i] / (Noise.Total * Math.Sqrt(RelativeVariance(i))) : 0;
        }

        return residual;
    }

    /// <summary>The same view in other units.</summary>
    public View Scaled(double factor) => this with
    {
        Data = factor * Data,
        Noise = Noise with
        {
            Deviation = factor * Noise.Deviation,
            Law = Noise.Law is { } law ? law with { Level = factor * law.Level, Offset = factor * law.Offset } : null,
        },
    };

    /// <summary>The root mean square detail of the first view of several patches.</summary>
    public static double Detail(View[][] patches) =>
        Math.Sqrt(patches.Average(patch => Math.Pow(patch[0].Detail(), 2)));

    /// <summary>The root mean square gradient at half the resolution: a measure of detail.</summary>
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
