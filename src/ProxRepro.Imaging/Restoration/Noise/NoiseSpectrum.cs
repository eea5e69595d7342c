namespace ProxRepro.Imaging;

/// <summary>
/// A smooth power spectrum that is even along each axis, tabulated at sixteenths of a cycle per pixel.
/// </summary>
internal sealed class NoiseSpectrum
{
    private const int Steps = 8;

    private readonly double[] power;

    /// <summary>Tabulates a function of the two frequencies, in sixteenths from 0 to 8.</summary>
    public NoiseSpectrum(Func<int, int, double> at) =>
        power = [.. Enumerable.Range(0, (Steps + 1) * (Steps + 1)).Select(i => at(i / (Steps + 1), i % (Steps + 1)))];

    public double Variance => Tap(power, 0, 0);

    public double this[int down, int across] => power[(down * (Steps + 1)) + across];

    /// <summary>The symmetric filter whose gain is a function of the power, cut off at a radius below 8.</summary>
    public NdArray Filter(Func<double, double> gain, int radius)
    {
        double[] gains = [.. power.Select(gain)];
        int side = (2 * radius) + 1;
        return new(
            new Shape(side, side),
            [.. Enumerable.Range(0, side * side).Select(i => Tap(gains, (i / side) - radius, (i % side) - radius))]);
    }

    /// <summary>The inverse transform at a lag.</summary>
    private static double Tap(double[] table, int down, int across)
    {
        static double Wave(int k, int lag) =>
            (k % Steps == 0 ? 0.5 : 1) * double.CosPi((double)k * lag / Steps) / Steps;
        double sum = 0;
        for (int i = 0; i < table.Length; i++)
        {
            sum += table[i] * Wave(i / (Steps + 1), down) * Wave(i % (Steps + 1), across);
        }

        return sum;
    }
}
