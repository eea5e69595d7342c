namespace ProxRepro.Imaging;

/// <summary>Robust summaries of samples.</summary>
internal static class Statistics
{
    /// <summary>The interquartile range of a normal distribution, in deviations.</summary>
    public const double QuartileRange = 1.349;

    private const int MostValues = 8000;

    /// <summary>Some thousands of the values, evenly drawn, in rising order.</summary>
    public static double[] Sorted(View[] samples)
    {
        int step = (samples.Sum(view => view.Data.Length) / MostValues) | 1;
        var values = new List<double>();
        foreach (var view in samples)
        {
            for (int i = 0; i < view.Data.Length; i += step)
            {
                values.Add(view.Data[i]);
            }
        }

        values.Sort();
        return [.. values];
    }

    /// <summary>The standard deviation of the middle of a distribution, from its quartiles.</summary>
    public static double Spread(double[] values) => (Quantile(values, 0.75) - Quantile(values, 0.25)) / QuartileRange;

    /// <summary>The root mean square of values about 0, with each limited to three times their spread.</summary>
    public static double ClippedSpread(double[] values)
    {
        double limit = 3 * Spread(values);
        return Math.Sqrt(values.Average(value => Math.Min(value * value, limit * limit)));
    }

    /// <summary>The value below which a share of some values lie.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * sorted.Length)];
    }
}
