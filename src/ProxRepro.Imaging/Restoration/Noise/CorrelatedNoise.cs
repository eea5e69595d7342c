using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Measures the spectrum of noise that JPEG, demosaicing or resampling has smoothed, from the cosine transforms of the
/// flattest 8×8 blocks. Coefficients of even and odd order are independent in noise, so each half chooses the blocks
/// for the other, without bias.
/// </summary>
internal static class CorrelatedNoise
{
    private const int Side = 8, MostBlocks = 3000, FewestBlocks = 400;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, Side * Side).Select(i =>
        Math.Sqrt((i < Side ? 1.0 : 2) / Side) * double.CosPi(i / Side * ((i % Side) + 0.5) / Side))];

    /// <summary>
    /// The spectrum of the flattest blocks, and whether that is all noise and no texture; null if it ends in the
    /// plateau of white noise.
    /// </summary>
    public static (NoiseSpectrum Spectrum, bool IsNoise)? Measure(View[] samples, bool isCompressed)
    {
        var blocks = Blocks(samples);
        if (blocks.Count < FewestBlocks)
        {
            return null;
        }

        double[][][] ranked =
            [.. Enumerable.Range(0, 2).Select(parity => blocks.OrderBy(block => Energy(block, 1 - parity)).ToArray())];
        double[] Between(double from, double to)
        {
            var ranks = (int)(from * blocks.Count)..(int)(to * blocks.Count);
            double Power(int k) => Statistics.ClippedMean(Array.ConvertAll(ranked[Parity(k)][ranks], each => each[k]));
            return [.. Enumerable.Range(0, Side * Side).Select(Power)];
        }

        double[] flattest = Between(0, 0.15), next = Between(0.15, 0.35);
        double low = Band(flattest, 1.2, 2.3), middle = Band(flattest, 2.3, 3.7);
        double upper = Band(flattest, 3.7, 5.5), high = Band(flattest, 6.5, 10);
        if (!(upper > 1.8 * high))
        {
            return null;
        }

        // Texture varies from block to block, and unless it is blurred keeps rising at low frequencies.
        double unevenness = Band(next, 2.3, 5.5) / Band(flattest, 2.3, 5.5), rise = low / middle;
        bool isNoise = rise < (isCompressed ? 2.5 : 1.8)
            ? isCompressed || unevenness < 1.6
            : unevenness < 1.3 && (samples[0].Psf.Length > 1 || rise < Math.Max(2, middle / upper));

        // The lowest orders hold the shading of the scene, so noise is continued there as a Gaussian would be.
        // JPEG leaves those orders of white noise as they were.
        double top = !isNoise ? Math.Min(middle, 4 * upper)
            : isCompressed ? 1.15 * Math.Sqrt(middle * upper)
            : middle * Math.Pow(Math.Clamp(Math.Min(rise, middle / upper), 1, 2.5), 1.65);
        return (new((down, across) => down + across < 2 ? top
            : Math.Min(flattest[(Math.Min(down, Side - 1) * Side) + Math.Min(across, Side - 1)], top)), isNoise);
    }

    private static int Parity(int k) => ((k / Side) + k) % 2;

    private static double Energy(double[] block, int parity)
    {
        double sum = 0;
        for (int k = 1; k < block.Length; k++)
        {
            sum += Parity(k) == parity ? block[k] * Math.Min((k / Side) + (k % Side), 4) : 0;
        }

        return sum;
    }

    private static double Band(double[] power, double from, double to) => Enumerable.Range(0, power.Length)
        .Where(k => double.Hypot(k / Side, k % Side) is var radius && radius >= from && radius < to)
        .Average(k => power[k]);

    /// <summary>The squared coefficients of blocks that are all measured and not constant, off JPEG's grid.</summary>
    private static List<double[]> Blocks(View[] samples)
    {
        var blocks = new List<double[]>();
        int step =
            Math.Max((int)Math.Ceiling(Math.Sqrt((double)samples.Sum(view => view.Data.Length) / MostBlocks)), 3) | 1;
        Span<double> half = stackalloc double[Side * Side];
        foreach (var view in samples)
        {
            var data = view.Measured().AsSpan();
            int columns = view.Data.Shape.Columns;
            for (int top = 0; top + Side <= view.Data.Shape.Rows; top += step)
            {
                for (int corner = top * columns; corner + Side <= (top + 1) * columns; corner += step)
                {
                    for (int k = 0; k < half.Length; k++)
                    {
                        half[k] = TensorPrimitives.Dot(data.Slice(corner + (k % Side * columns), Side), Wave(k / Side));
                    }

                    var block = new double[Side * Side];
                    double variance = view.RelativeVariance(corner + (Side / 2 * (columns + 1)));
                    for (int k = 0; k < block.Length; k++)
                    {
                        double coefficient = TensorPrimitives.Dot(half.Slice(k % Side * Side, Side), Wave(k / Side));
                        block[k] = coefficient * coefficient / variance;
                    }

                    if (TensorPrimitives.Sum<double>(block.AsSpan(1)) > 1e-24 * block[0])
                    {
                        blocks.Add(block);
                    }
                }
            }
        }

        return blocks;
    }

    private static ReadOnlySpan<double> Wave(int order) => Cosines.AsSpan(order * Side, Side);
}
