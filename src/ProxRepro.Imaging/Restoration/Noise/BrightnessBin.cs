using static ProxRepro.Imaging.CosineBlock;

namespace ProxRepro.Imaging;

/// <summary>What the flatter blocks of one brightness show of the noise.</summary>
/// <param name="Value">The brightness.</param>
/// <param name="Weight">The root of the number of blocks.</param>
/// <param name="Finest">The power at the finest frequencies.</param>
/// <param name="Broad">The power at all but the lowest frequencies.</param>
/// <param name="Tilt">The power at low frequencies over that at high ones, which texture raises.</param>
internal sealed record BrightnessBin(double Value, double Weight, double Finest, double Broad, double Tilt)
{
    /// <summary>
    /// A bin holds an eighth of the blocks at most, and enough of them for an error of about a tenth.
    /// </summary>
    private const int FewestBins = 8, FewestBlocks = 32;

    /// <summary>
    /// In even noise, the rougher half of the blocks has less than this many times the power of the rest.
    /// </summary>
    private const double MostUnevenness = 2;

    /// <summary>
    /// The steep flanks of bright stars reach the finest band. They are thirty times weaker in its corner, which is
    /// taken instead if it has under this share of the band's power.
    /// </summary>
    private const double MostCornerShare = 0.7;

    /// <summary>In noise, a block has two to four times the detail of its flattest neighbour.</summary>
    private const double MostProminence = 10;

    private static readonly int[] Corner = Band(8.4, Area);
    private static readonly int[] Lower = Band(1.2, 3.7), Upper = Band(3.7, Area), AllButLowest = Band(3, Area);

    /// <summary>Whether the rougher blocks have about as much fine detail, as in noise and unlike texture.</summary>
    public bool IsEven { get; private init; }

    /// <summary>Whether the blocks are bright, steep and smooth, as on the flanks of stars.</summary>
    public bool IsOnFlanks { get; private init; }

    /// <summary>Whether even the flattest blocks have far flatter neighbours, as lines of text have.</summary>
    public bool IsBesideFlat { get; private init; }

    /// <summary>
    /// The bins, darkest first. They halve towards the bright end, where a sparse scene has its few pixels.
    /// </summary>
    public static List<BrightnessBin> Of(NoiseBlock[] blocks)
    {
        NoiseBlock[] sorted = [.. blocks];
        Array.Sort(Array.ConvertAll(sorted, block => block.Value), sorted);
        var bins = new List<BrightnessBin>();
        for (int start = 0, count; sorted.Length - start >= FewestBlocks; start += count)
        {
            count = Math.Max(Math.Min(sorted.Length / FewestBins, (sorted.Length - start) / 2), FewestBlocks);
            var ranked = NoiseBlock.Ranked(sorted.AsSpan(start, count));
            double[] flattest = NoiseBlock.Spectrum(ranked[..(count / 4)]).Power;
            var (flatter, value) = NoiseBlock.Spectrum(ranked[..(count / 2)]);
            bool isFalling = Mean(flatter, Corner) < MostCornerShare * Mean(flatter, CosineBlock.Finest);
            int[] band = isFalling ? Corner : CosineBlock.Finest;
            double finest = Mean(flatter, band);
            double tilt = Mean(flattest, Lower) / Mean(flattest, Upper);
            bins.Add(new(value, Math.Sqrt(count), finest, Mean(flattest, AllButLowest), tilt)
            {
                IsEven = Mean(NoiseBlock.Spectrum(ranked[(count / 2)..]).Power, band) < MostUnevenness * finest,
                IsBesideFlat =
                    Statistics.Quantile(ranked[..(count / 4)].Select(b => b.Prominence), 0.5) > MostProminence,
                IsOnFlanks = isFalling && start > sorted.Length / 2,
            });
        }

        return bins;
    }

    /// <summary>The weighted standard deviation of the logarithm of a quantity over some bins.</summary>
    public static double Scatter(List<BrightnessBin> bins, Func<BrightnessBin, double> quantity)
    {
        double sum = 0, squares = 0, total = bins.Sum(bin => bin.Weight);
        foreach (var bin in bins)
        {
            double error = Math.Log(quantity(bin));
            (sum, squares) = (sum + (bin.Weight * error), squares + (bin.Weight * error * error));
        }

        return Math.Sqrt(Math.Max((squares / total) - (sum * sum / (total * total)), 0));
    }
}
