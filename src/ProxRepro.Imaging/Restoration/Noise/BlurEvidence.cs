namespace ProxRepro.Imaging;

/// <summary>
/// What an image holds where its blur should have left only noise. More than the noise is an error of the PSF, or of
/// compression.
/// </summary>
/// <remarks>The constants were set by trial on simulated blurs, with right and wrong PSFs.</remarks>
internal sealed class BlurEvidence
{
    /// <summary>Unexplained power below this many times the noise's is chance.</summary>
    private const double LeastExcess = 1.5;

    /// <summary>
    /// What shows in the stop band is a lower bound, and the error is taken as this many times as much.
    /// </summary>
    private const double ErrorFactor = 2;

    /// <summary>An error that adds less than this to the variance is left out.</summary>
    private const double LeastError = 1.05;

    /// <summary>The errors of JPEG show only in large tiles, so those may have this share of highlights.</summary>
    private const double JpegHighlights = 0.02;

    /// <summary>
    /// Power that is like texture counts as an error up to this many times that at 0.3 cycles per pixel.
    /// </summary>
    private const double MostDoubtfulRise = 8;

    private readonly double[] rings;
    private readonly NoiseSpectrum? flattest;

    private BlurEvidence(View[] tiles, NoiseEstimate estimate, bool isCompressed)
    {
        Band = new StopBand([.. tiles.Select(tile => tile with { Variance = estimate.Law?.Map(tile.Data) })]);
        (rings, IsCompressed) = (Band.Unexplained(), isCompressed);
        IsDamaged = isCompressed || tiles[0].HasOutliers;
        IsSaturated = tiles.Any(tile => tile.Saturated is not null);

        // A blur leaves white noise as strong in the outermost ring as in any, whatever the texture.
        double white = rings[^1] > 0 ? Math.Min(rings[^1], estimate.White) : estimate.White;
        AllowsCorrelation = isCompressed || rings.Max() > LeastExcess * white;
        flattest = AllowsCorrelation ? estimate.Flattest : null;
        if (flattest is not null && estimate.Trust == 0)
        {
            double most = Math.Min(flattest[2, 2], MostDoubtfulRise * flattest[3, 4]);
            flattest = flattest.Select(power => Math.Min(power, most));
        }

        Noise = flattest?[0, 0] ?? Band.Floor();
    }

    /// <summary>The spectrum of the image beside that of the blur.</summary>
    public StopBand Band { get; }

    /// <summary>The greatest power of the noise at any frequency.</summary>
    public double Noise { get; }

    /// <summary>Whether the image has the block grid of JPEG.</summary>
    public bool IsCompressed { get; }

    /// <summary>Whether JPEG or outliers may have added errors that flat blocks do not show.</summary>
    public bool IsDamaged { get; }

    /// <summary>Whether the spectrum includes saturated pixels, so that it cannot test the PSF.</summary>
    public bool IsSaturated { get; }

    /// <summary>False if the noise is white, so that a falling spectrum in flat blocks is that of the scene.</summary>
    public bool AllowsCorrelation { get; }

    /// <summary>The evidence in one channel of one view; null without a blur, or without room to measure it.</summary>
    public static BlurEvidence? Of(Scene scene, int channel, int view, NoiseEstimate estimate)
    {
        View Cut(Region region) => scene.Cut(channel, view, region);
        int size = scene.Frames[view].BlurSize;
        if (size == 1)
        {
            return null;
        }

        var middle = Region.Of(scene.Shape).Resized(BlockGrid.SampleSide, BlockGrid.SampleSide, scene.Shape);
        bool isCompressed = BlockGrid.IsIn(Cut(middle).Data);
        var tiles = StopBand.Tiles(scene.Shape, size, Cut, isCompressed ? JpegHighlights : 0);
        return tiles.Length > 0 ? new(tiles, estimate, isCompressed) : null;
    }

    /// <summary>
    /// The spectrum of noise and error together, over the noise's variance; null if the error is negligible. The error
    /// acts on the scene, so what shows in one ring is at least as strong within it.
    /// </summary>
    public NoiseSpectrum? WithError(NoiseSpectrum? disturbance, double variance)
    {
        var total = new NoiseSpectrum((down, across) =>
        {
            double error = rings[Math.Max(StopBand.Ring(double.Hypot(down, across) / 16), 0)..].Max() / variance;
            double noise = disturbance?[down, across] ?? 1;
            double flat = disturbance is null ? flattest?[down, across] ?? 0 : 0;
            return Math.Max(error > LeastExcess * noise ? ErrorFactor * error : noise, flat / variance);
        });
        return total.Variance > LeastError * (disturbance?.Variance ?? 1) ? total : null;
    }
}
