namespace ProxRepro.Imaging;

/// <summary>
/// Random numbers that are the same, bit for bit, on every platform and in every release: SplitMix64, the polar
/// method, and only arithmetic that IEEE 754 rounds exactly. Each draw advances the stream. Not thread-safe.
/// </summary>
public sealed class SeededRandom
{
    private ulong state;

    /// <summary>Starts the stream that belongs to a seed.</summary>
    public SeededRandom(int seed) => state = unchecked((ulong)seed);

    /// <summary>Independent values, uniform in [0, 1).</summary>
    public NdArray Uniform(Shape shape)
    {
        var result = new NdArray(shape);
        foreach (ref double value in result.AsSpan())
        {
            value = NextUniform();
        }

        return result;
    }

    /// <summary>Independent Gaussian values of mean 0 and deviation 1.</summary>
    public NdArray Normal(Shape shape)
    {
        var result = new NdArray(shape);
        foreach (ref double value in result.AsSpan())
        {
            double u, squaredRadius;
            do
            {
                u = (2 * NextUniform()) - 1;
                double v = (2 * NextUniform()) - 1;
                squaredRadius = (u * u) + (v * v);
            }
            while (squaredRadius is 0 or >= 1);
            value = u * Math.Sqrt(-2 * Log(squaredRadius) / squaredRadius);
        }

        return result;
    }

    /// <summary>Distinct integers from 0 to <paramref name="total"/> − 1, in increasing order.</summary>
    public int[] Choose(int count, int total)
    {
        if (count < 0 || count > total)
        {
            throw new ArgumentException($"Cannot choose {count} of {total} items. Give a count from 0 to {total}.");
        }

        return [.. Enumerable.Range(0, total).Select(index => (Index: index, Key: NextBits())).ToArray()
            .OrderBy(item => item.Key).Take(count).Select(item => item.Index).Order()];
    }

    // Math.Log comes from the platform's C library, whose last bit varies. This sums ln m = 2 atanh((m−1)/(m+1)).
    private static double Log(double x)
    {
        int exponent = Math.ILogB(x * Math.Sqrt(2));
        double mantissa = Math.ScaleB(x, -exponent);
        double z = (mantissa - 1) / (mantissa + 1);
        double series = 0;
        for (int power = 23; power > 0; power -= 2)
        {
            series = (series * z * z) + (1.0 / power);
        }

        return (exponent * 0.6931471805599453) + (2 * z * series);
    }

    private double NextUniform() => Math.ScaleB(NextBits() >> 11, -53);

    private ulong NextBits()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
