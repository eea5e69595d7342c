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

    /// <summary>A function of this spectrum, frequency by frequency.</summary>
    public NoiseSpectrum Select(Func<double, double> map) => new((down, across) => map(this[down, across]));

    /// <summary>The same shape, with a variance of 1.</summary>
    public NoiseSpectrum Normalized()
    {
        double variance = Variance;
        return Select(each => each / variance);
    }

    /// <summary>
    /// An image, mirrored at its edges, with each frequency multiplied by a power of this spectrum over its value at 0.
    /// </summary>
    public NdArray Apply(NdArray image, double exponent)
    {
        var (transform, shape) = (new CosineTransform(image.Shape), image.Shape);
        var coefficients = transform.Apply(image);
        double[] logarithms = Array.ConvertAll(power, each => exponent * Math.Log(each / power[0]));
        double[] line = new double[Steps + 1];
        static double Between(ReadOnlySpan<double> table, double place, int stride) =>
            double.Lerp(table[(int)place * stride], table[((int)place + 1) * stride], place - (int)place);
        for (int row = 0; row < shape.Rows; row++)
        {
            for (int k = 0; k <= Steps; k++)
            {
                line[k] = Between(logarithms.AsSpan(k), (double)Steps * row / shape.Rows, Steps + 1);
            }

            var values = coefficients.Row(0, row);
            for (int column = 0; column < values.Length; column++)
            {
                values[column] *= Math.Exp(Between(line, (double)Steps * column / shape.Columns, 1));
            }
        }

        return transform.Adjoint(coefficients);
    }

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
