namespace ProxRepro.Imaging;

/// <summary>Robust summaries of samples.</summary>
internal static class Statistics
{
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

    /// <summary>The variance from squares of Gaussian values, without those beyond 3.5 deviations.</summary>
    public static double ClippedMean(ReadOnlySpan<double> squares)
    {
        double mean = double.PositiveInfinity;
        for (int round = 0; round < 6; round++)
        {
            double sum = 0, count = 0, limit = 3.5 * 3.5 * mean;
            foreach (double square in squares)
            {
                (sum, count) = square <= limit ? (sum + square, count + 1) : (sum, count);
            }

            mean = sum / count;
        }

        return mean;
    }
}
