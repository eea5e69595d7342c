namespace ProxRepro.Imaging;

/// <summary>Measures noise where a view holds least of the scene: in flat parts or at lost frequencies.</summary>
internal static class NoiseEstimate
{
    private const int SampleSide = 512;
    private const int Bands = 16;
    private const int SmallestBand = 100;
    private const double StopGain = 0.03, PassGain = 0.3;
    private const int BlockSide = 16;
    private const int SmallestSpectrum = 32;

    /// <summary>Stencils of unit norm that cancel smooth shading; the small ones fit between missing pixels.</summary>
    private static readonly NdArray[] Stencils =
    [
        NdArray.FromRows([1, -2, 1], [-2, 4, -2], [1, -2, 1]) * (1.0 / 6),
        NdArray.FromRows([1, -1], [-1, 1]) * 0.5,
        NdArray.FromRows([1, -1]) * Math.Sqrt(0.5),
        NdArray.FromRows([1], [-1]) * Math.Sqrt(0.5),
    ];

    /// <summary>The standard deviation, from a sample about a typical patch. It is never 0.</summary>
    public static double Of(View view, Region typical)
    {
        double mean = view.Data.Sum() / view.Data.Length, spread = 0;
        foreach (double value in view.Data.AsSpan())
        {
            spread += Math.Abs(value - mean) / view.Data.Length;
        }

        // No noise would leave no prior. The floor follows the data, so that the bit depth has no say.
        double floor = Math.Max(0.002 * spread, 1e-9 * Math.Abs(mean));
        double variance = Variance(view.Cut(typical.Resized(SampleSide, SampleSide, view.Data.Shape)));
        return floor > 0 ? Math.Max(Math.Sqrt(variance), floor) : 1e-9;
    }

    /// <summary>0 if the view is too small or too sparse to show it.</summary>
    private static double Variance(View view)
    {
        var shape = view.Data.Shape;
        bool hasSpectrum = view.Psf.Length > 1 && Math.Min(shape.Rows, shape.Columns) >= SmallestSpectrum
            && (view.Known is null || view.Known.Sum() > 0.98 * shape.Length);
        return hasSpectrum
            ? InStopBand(view)
            : Stencils.Select(stencil => InFlatBlocks(view, stencil)).FirstOrDefault(found => found > 0);
    }

    /// <summary>
    /// The power at the frequencies where a scene with a 1/f² spectrum is weakest after the blur. JPEG and cameras
    /// smooth the noise away there, and a PSF may be too wide; so if another band that the blur should have emptied
    /// holds clearly more, that counts as the noise, lest it be amplified.
    /// </summary>
    private static double InStopBand(View view)
    {
        var shape = view.Data.Shape;
        double[] power = Periodogram(view), gain = Widened(Spectrum.Gain(view.Psf, shape), (shape.Columns / 2) + 1);
        Bin[] bins = [.. Enumerable.Range(1, power.Length - 1)
            .Select(i => new Bin(power[i], gain[i], gain[i] / Spectrum.GradientGain(shape, i)))];
        Array.Sort(Array.ConvertAll(bins, bin => bin.Scene), bins);
        double white = Bin.Mean(bins[..(bins.Length / Bands)]).Power;

        // Twice the scene's share is extrapolated from the damped band: as 1/f², or as the flat spectrum of stars.
        var damped = Bin.Mean(Array.FindAll(bins, bin => bin.Gain is > StopGain and < PassGain));
        double[] passed = [.. bins.Where(bin => bin.Gain >= PassGain).Select(bin => bin.Power / bin.Gain).Order()];
        bool isFlat = passed.ElementAtOrDefault(passed.Length / 2) < 1.5 * damped.Power / damped.Gain;
        double Share(Bin band) => Math.Max(band.Scene / damped.Scene, isFlat ? band.Gain / damped.Gain : 0);
        double excess = bins.Where(bin => bin.Gain <= StopGain)
            .GroupBy(bin => Math.ILogB(bin.Scene), (_, band) => band.ToArray())
            .Where(band => band.Length >= SmallestBand)
            .Select(Bin.Mean)
            .Select(band => band.Power - (2 * damped.Power * Share(band)))
            .DefaultIfEmpty()
            .Max();

        // The excess is a lower bound, and too little smoothing does far more harm than too much.
        return excess > 1.5 * white ? 2 * excess : white;
    }

    /// <summary>The greatest gain next to each frequency, since the window mixes neighbours.</summary>
    private static double[] Widened(double[] gain, int width) => [.. gain.Select((here, i) => Math.Max(
        Math.Max(gain[(i + width) % gain.Length], gain[(i + gain.Length - width) % gain.Length]),
        Math.Max(i % width > 0 ? gain[i - 1] : here, (i + 1) % width > 0 ? gain[i + 1] : here)))];

    /// <summary>The power spectrum under a Hann window, scaled so that white noise shows its variance.</summary>
    private static double[] Periodogram(View view)
    {
        var shape = view.Data.Shape;
        var tapered = new NdArray(shape);
        double mean = view.Data.Sum() / shape.Length, norm = double.Epsilon;
        for (int i = 0; i < shape.Length; i++)
        {
            double sines = double.SinPi(((i / shape.Columns) + 0.5) / shape.Rows)
                * double.SinPi(((i % shape.Columns) + 0.5) / shape.Columns);
            tapered[i] = sines * sines * (view.Data[i] - mean);
            norm += sines * sines * sines * sines * view.RelativeVariance(i);
        }

        return Array.ConvertAll(Spectrum.Power(tapered), power => power / norm);
    }

    /// <summary>The lower quartile of the stencil's mean square over the blocks that are not constant.</summary>
    private static double InFlatBlocks(View view, NdArray stencil)
    {
        // For pure noise, the lower quartile of a full block's mean square is this share of the variance.
        const double QuartileBias = 0.88;
        var (shape, size) = (view.Data.Shape, stencil.Shape);
        if (shape.Rows < size.Rows || shape.Columns < size.Columns)
        {
            return 0;
        }

        var variances = new List<double>();
        var corners = new Shape(shape.Rows - size.Rows + 1, shape.Columns - size.Columns + 1);
        (double Squares, double Level, int Count) block = default;
        foreach (var tile in Region.Tiles(corners, BlockSide))
        {
            for (int i = 0; i < tile.Rows * tile.Columns; i++)
            {
                int corner = ((tile.Top + (i / tile.Columns)) * shape.Columns) + tile.Left + (i % tile.Columns);
                double response = 0, level = 0;
                for (int k = 0; k < stencil.Length; k++)
                {
                    int index = corner + (k / size.Columns * shape.Columns) + (k % size.Columns);
                    response += view.IsKnown(index) ? stencil[k] * (view.Data[index] - view.Data[corner]) : double.NaN;
                    level += stencil[k] * stencil[k] * view.RelativeVariance(index);
                }

                if (!double.IsNaN(response))
                {
                    block = (block.Squares + (response * response), block.Level + level, block.Count + 1);
                }
            }

            // Blocks with many missing pixels join the next.
            if (block.Count >= Math.Min(BlockSide * BlockSide / 2, corners.Length / 4) && block.Squares > 0)
            {
                variances.Add(block.Squares / block.Level);
                block = default;
            }

            block = block.Squares > 0 ? block : default;
        }

        return variances.Order().ElementAtOrDefault(variances.Count / 4) / QuartileBias;
    }

    /// <summary>At a frequency: the view's power, the blur's squared gain, and that gain over f².</summary>
    private readonly record struct Bin(double Power, double Gain, double Scene)
    {
        public static Bin Mean(Bin[] bins) => new(
            bins.Sum(bin => bin.Power) / bins.Length,
            bins.Sum(bin => bin.Gain) / bins.Length,
            bins.Sum(bin => bin.Scene) / bins.Length);
    }
}
