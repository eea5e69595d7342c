namespace ProxRepro.Imaging;

/// <summary>The light around the points of one view: what is left of it when their images are taken away.</summary>
/// <param name="view">The data.</param>
/// <param name="grid">The grid of all arrays here.</param>
/// <param name="blur">That of the points.</param>
internal sealed class Surroundings(Measurement view, PaddedGrid grid, Convolution blur)
{
    /// <summary>The window of the sky's level, in widths of the PSF.</summary>
    private const double SkyWindow = 4;

    /// <summary>The sky is taken this many times, each followed by so many Richardson-Lucy steps.</summary>
    private const int Stages = 3, StageSteps = 20;

    /// <summary>
    /// In deviations of the noise: the constant on which those steps see the points, which damps faint ones.
    /// </summary>
    private const double Pedestal = 3;

    /// <summary>
    /// In deviations of the sky's noise. The wings of a PSF may be wrong by their whole size, so the image of a point
    /// is only subtracted where it is fainter than this.
    /// </summary>
    private const double BrightestWing = 5;

    /// <summary>
    /// On a galaxy it may be brighter by this many times the glow. Otherwise a whole bulge would be interpolated, and
    /// end up as a grain of points.
    /// </summary>
    private const double GlowFactor = 2;

    private readonly NdArray data = grid.Extend(view.Data);

    /// <summary>The brightness of the empty sky: the lowest tenth of the values lies below it.</summary>
    private readonly double darkest = Statistics.Quantile(Statistics.Sorted([view]), 0.1);

    /// <summary>The last estimate of the sky, with whatever glows on it.</summary>
    private NdArray? sky;

    /// <summary>
    /// The longer side of the part of the PSF that is above half its maximum: for a round one, its FWHM.
    /// </summary>
    private readonly int width = HalfMaximumSpan(view.Psf);

    /// <summary>The odd number of pixels that is nearest to some widths of the PSF.</summary>
    public int Window(double widths) => (int)(widths * width) | 1;

    /// <summary>The light above the empty sky.</summary>
    public NdArray Glow(NdArray light) => (light - darkest).Clip(0, double.PositiveInfinity);

    /// <summary>A first split into sky and points.</summary>
    public (NdArray Sky, NdArray Points) Separate(double sourceVariance, int? threads, CancellationToken cancellation)
    {
        var known = grid.Pad(view.Known ?? NdArray.Filled(view.Data.Shape, 1));
        var saturated = view.Saturated is null ? null : grid.Pad(view.Saturated);
        var iteration = new RichardsonLucy(blur, known, saturated, Pedestal * view.Noise.Deviation);
        var points = new NdArray(data.Shape);
        if (saturated is not null)
        {
            var light = data - Quantiles(points, SkyWindow).Median;
            points = SaturatedCores.Points(light, saturated, view.Psf, sourceVariance);
        }

        for (int stage = 0; stage < Stages; stage++)
        {
            var seen = blur.Apply(points);
            sky = Quantiles(seen, SkyWindow).Median;
            var excess = (data - sky).Clip(0, double.PositiveInfinity);
            var start = stage == 0 ? points + (excess - seen).Clip(0, double.PositiveInfinity) : points;
            points = iteration.Run(excess, start, StageSteps, threads, cancellation);
        }

        return (sky!, points);
    }

    /// <summary>The running median and spread of the data less the image of the points.</summary>
    public (NdArray Median, NdArray Spread) Quantiles(NdArray imageOfPoints, double widths)
    {
        // Under the bright part of a star, the sky is interpolated.
        var rest = data - imageOfPoints;
        var excess = imageOfPoints - (GlowFactor * Glow(sky ?? data));
        var isFaint = 1 - excess.Above(BrightestWing * view.Noise.DeviationAt(darkest));
        if (isFaint.Sum() > 0)
        {
            HoleFill.Apply(rest.AsSpan(), isFaint);
        }

        return new LocalQuantiles(rest, Window(widths)).ToArrays();
    }

    private static int HalfMaximumSpan(NdArray psf)
    {
        double half = psf.Max() / 2;
        var core = Enumerable.Range(0, psf.Length).Where(i => psf[i] >= half)
            .Select(i => Math.DivRem(i, psf.Shape.Columns)).ToArray();
        int rows = core[^1].Quotient - core[0].Quotient;
        int columns = core.Max(at => at.Remainder) - core.Min(at => at.Remainder);

        // A window of a few single pixels would give no quantiles.
        return Math.Max(Math.Max(rows, columns) + 1, 2);
    }
}
