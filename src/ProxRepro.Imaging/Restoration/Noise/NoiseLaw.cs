using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// A variance of gain·(value − offset), as photons give through a detector, relative to that at a level.
/// </summary>
/// <param name="Level">The mean value of the image.</param>
/// <param name="Offset">Where the variance would be 0: the pedestal, less the read variance over the gain.</param>
/// <param name="Floor">The least relative variance.</param>
internal sealed record NoiseLaw(double Level, double Offset, double Floor)
{
    private const int SmallestBin = 200;
    private const double LeastFloor = 0.01;

    /// <summary>The misfits, as root mean square logarithms, that speak against a constant and for a line.</summary>
    private const double LeastSpread = 0.25, MostMisfitShare = 0.45;

    /// <summary>The law that the samples show; null if the variance is constant.</summary>
    /// <param name="samples">Parts of an image, or planes of a volume.</param>
    /// <param name="level">Its mean value.</param>
    /// <param name="isCertain">Takes the values as counts, with no offset unless they clearly have one.</param>
    /// <param name="offset">The offset, if it is known.</param>
    public static NoiseLaw? Fit(View[] samples, double level, bool isCertain = false, double? offset = null)
    {
        var bins = Bins(samples);
        double? found = null;
        if (offset is null && bins.Count >= 4 && bins[^1].Value > bins[0].Value)
        {
            double low = bins[0].Value, span = bins[^1].Value - low, constant = Misfit(bins, null);
            double best = Enumerable.Range(-130, 160).Select(k => low - (span * Math.Pow(1.1, k)))
                .MinBy(o => Misfit(bins, o));
            double rival = !isCertain ? constant : low > 0 ? Misfit(bins, 0) : double.PositiveInfinity;
            found = rival > LeastSpread && Misfit(bins, best) < MostMisfitShare * rival ? best : null;
        }

        offset ??= found
            ?? (isCertain ? Math.Min(samples.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan())), 0) : null);
        return offset is { } zero && level > zero
            ? new(level, zero, Math.Clamp(bins.Count > 0 ? (bins[0].Value - zero) / (level - zero) : 0, LeastFloor, 1))
            : null;
    }

    public double At(double value) => Math.Max((value - Offset) / (Level - Offset), Floor);

    /// <summary>The relative variance that one noisy value stands for: without a floor, and so without bias.</summary>
    public double Unbiased(double value) => Math.Max((value - Offset) / (Level - Offset), 0);

    /// <summary>
    /// The relative variance at each pixel, from the mean of its neighbours. A weight that depended on the pixel's own
    /// noise would favour low values, and lose flux.
    /// </summary>
    public NdArray Map(NdArray data)
    {
        var (map, rows, columns) = (new NdArray(data.Shape), data.Shape.Rows, data.Shape.Columns);
        for (int line = 0; line < data.Shape.Planes * rows; line++)
        {
            var (plane, row) = Math.DivRem(line, rows);
            Span<double> above = data.Row(plane, Math.Max(row - 1, 0)), here = data.Row(plane, row);
            Span<double> below = data.Row(plane, Math.Min(row + 1, rows - 1)), target = map.Row(plane, row);
            for (int c = 0; c < columns; c++)
            {
                int left = Math.Max(c - 1, 0), right = Math.Min(c + 1, columns - 1);
                target[c] = At((above[left] + above[c] + above[right] + here[left] + here[right]
                    + below[left] + below[c] + below[right]) / 8);
            }
        }

        return map;
    }

    /// <summary>
    /// The scatter of the logarithm of variance over (value − offset); with no offset, of the variance.
    /// </summary>
    private static double Misfit(List<(double Value, double Variance, double Weight)> bins, double? offset)
    {
        double sum = 0, squares = 0, total = 0;
        foreach (var (value, variance, weight) in bins)
        {
            double error = Math.Log(variance / (value - offset ?? 1));
            (sum, squares, total) = (sum + (weight * error), squares + (weight * error * error), total + weight);
        }

        return Math.Sqrt(Math.Max((squares / total) - (sum * sum / (total * total)), 0));
    }

    /// <summary>
    /// The variance by value. Bins halve towards the bright end, where a sparse scene has its few pixels.
    /// </summary>
    private static List<(double Value, double Variance, double Weight)> Bins(View[] samples)
    {
        var (values, responses) = FineDetail.Of(samples);
        Array.Sort(values, responses);
        var bins = new List<(double, double, double)>();
        for (int start = 0, count; values.Length - start >= SmallestBin; start += count)
        {
            count = Math.Max(Math.Min(values.Length / 8, (values.Length - start) / 2), SmallestBin);

            // In noise, the even response is independent of the odd ones. In texture it grows with them.
            var bin = responses[start..(start + count)];
            double[] squares = Array.ConvertAll(bin, each => each.Even);
            Array.Sort(Array.ConvertAll(bin, each => each.Odd), squares);
            double variance = Statistics.ClippedMean(squares.AsSpan(0, count / 2));
            if (variance > 0 && Statistics.ClippedMean(squares.AsSpan(count / 2)) < 2 * variance)
            {
                bins.Add((values[start + (count / 2)], variance, Math.Sqrt(count)));
            }
        }

        return bins;
    }
}
