namespace ProxRepro.Imaging;

/// <summary>A variance of gain·(value − offset), as photons give through a linear detector.</summary>
/// <param name="Level">The mean value of the image.</param>
/// <param name="Offset">Where the variance would be 0: the pedestal, less the read variance over the gain.</param>
/// <param name="Darkest">The brightness below which nothing was measured, and the variance is held.</param>
internal sealed record PhotonLaw(double Level, double Offset, double Darkest) : NoiseLaw
{
    /// <summary>A line must leave at most this share of the misfit of its rival. Set by trial on simulations.</summary>
    private const double MostMisfitShare = 0.45;

    private const int FewestBins = 4;

    /// <summary>
    /// The variance that remains at a given offset, from the readout or the sky, over the gain. A fitted offset
    /// includes it.
    /// </summary>
    public double Background { get; init; }

    /// <summary>The variance at the level, over the gain.</summary>
    public double Light => Level - Offset + Background;

    public override double Floor => Math.Clamp(Unbiased(Darkest), LeastFloor, 1);

    /// <summary>The line that the bins show; null if there is none.</summary>
    /// <param name="bins">The noise by brightness.</param>
    /// <param name="level">The mean value.</param>
    /// <param name="offset">The offset, if it is known.</param>
    /// <param name="usualOffset">
    /// For values that are certainly counts: their offset, unless they clearly have another.
    /// </param>
    public static PhotonLaw? Fit(List<BrightnessBin> bins, double level, double? offset, double? usualOffset)
    {
        // In a field of stars, the even bins are all sky.
        var even = bins.FindAll(bin => bin.IsEven);
        bool areCounts = usualOffset is not null;
        double? fitted = FindOffset(even, areCounts)
            ?? FindOffset(bins.FindAll(bin => bin.IsEven || bin.IsOnFlanks), areCounts);
        if ((offset ?? fitted ?? usualOffset) is not { } zero)
        {
            return null;
        }

        var law = new PhotonLaw(level, zero, even.Count > 0 ? even[0].Value : zero)
        {
            Background = areCounts ? 0 : Math.Max(zero - fitted ?? 0, 0),
        };
        return law.Light > 0 ? law : null;
    }

    public override double At(double value) => Math.Max(Unbiased(value), Floor);

    public override double Unbiased(double value) => Math.Max((value - Offset + Background) / Light, 0);

    public override NoiseLaw In(ValueScale scale) =>
        new PhotonLaw(scale.ToSolver(Level), scale.ToSolver(Offset), scale.ToSolver(Darkest))
        {
            Background = Background / scale.Unit,
        };

    /// <summary>
    /// The offset of a line that fits far better than a constant, or for counts than a line through 0.
    /// </summary>
    private static double? FindOffset(List<BrightnessBin> bins, bool areCounts)
    {
        if (bins.Count < FewestBins || bins[^1].Value <= bins[0].Value)
        {
            return null;
        }

        // Offsets are tried from next to the darkest bin to far below it, in steps of a tenth.
        double Misfit(double offset) => BrightnessBin.Scatter(bins, bin => bin.Finest / (bin.Value - offset));
        double low = bins[0].Value, span = bins[^1].Value - low;
        double best = Enumerable.Range(-130, 160).Select(k => low - (span * Math.Pow(1.1, k))).MinBy(Misfit);
        double rival = !areCounts ? BrightnessBin.Scatter(bins, bin => bin.Finest)
            : low > 0 ? Misfit(0)
            : double.PositiveInfinity;
        return rival > LeastSpread && Misfit(best) < MostMisfitShare * rival ? best : null;
    }
}
