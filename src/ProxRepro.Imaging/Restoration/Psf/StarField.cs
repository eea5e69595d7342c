using MathNet.Numerics.Statistics;

namespace ProxRepro.Imaging;

/// <summary>A star or a bead, and the noise and clutter about it.</summary>
internal sealed record Star(PeakFit Fit, double Spread)
{
    public double Width => Fit.Profile.Width;
}

/// <summary>
/// The unresolved sources of an image. All have the width of the PSF, and nothing else is narrower. So they are the
/// narrowest group of peaks that share a width; the commonest width may be that of knots or galaxies.
/// </summary>
/// <param name="Stars">That group.</param>
/// <param name="Peaks">All peaks that a star's profile fits.</param>
internal sealed record StarField(Star[] Stars, Star[] Peaks)
{
    /// <summary>The side of the window in which the sky is taken, several times the width of any usual star.</summary>
    private const int SkyWindow = 32;

    /// <summary>In spreads of the sky. The width of a peak this high is known to about 5%.</summary>
    private const double LeastHeight = 12;

    /// <summary>Only the highest peaks are fitted, so that a large frame costs no more.</summary>
    private const int MostPeaks = 300;

    /// <summary>
    /// Beyond its noise, a star differs from the profile by this share of its height; a blend, by more.
    /// </summary>
    private const double MostMisfit = 0.025;

    /// <summary>Poor tracking stretches stars this much. Edges and lines give more.</summary>
    private const double MostElongation = 2;

    /// <summary>In pixels. A narrower peak is a hot pixel or a cosmic ray.</summary>
    private const double LeastWidth = 1.1;

    /// <summary>The widths of one group lie within this factor.</summary>
    private const double SameWidth = 1.15;

    /// <summary>A group has this many stars, and this share of the largest group's, so that strays make none.</summary>
    private const double FewestStars = 4, LeastGroupShare = 0.25;

    /// <summary>In a star field, the profile fits at least this share of the highest peaks.</summary>
    private const double LeastFittingShare = 0.4;

    /// <summary>The share of Gaussian values that lie above one deviation below their median.</summary>
    private const double ShareAboveOneDeviation = 0.84;

    /// <summary>The median FWHM of the stars, in pixels.</summary>
    public double Width => Stars[Stars.Length / 2].Width;

    /// <summary>The stars of one plane, or null if it has too few.</summary>
    public static StarField? Find(View view, int? threads, CancellationToken cancellation)
    {
        var image = view.Data;
        var sky = new LocalQuantiles(image, SkyWindow);
        double leastSpread = LeastSpread(view);
        var candidates = (
            from peak in LocalMaxima(image, sky, leastSpread)
            let stamp = PeakFit.Stamp(image, peak.Row, peak.Column, sky.Median(peak.Row, peak.Column))
            where IsMeasured(view, stamp)
            select (peak.Row, peak.Column, Stamp: stamp)).Take(MostPeaks).ToArray();
        var fits = new Star[candidates.Length];
        void Fit(int k)
        {
            var (row, column, stamp) = candidates[k];
            fits[k] =
                new(PeakFit.Of(image, stamp, sky.Median(row, column)), Math.Max(sky.Spread(row, column), leastSpread));
        }

        Workers.For(fits.Length, threads, Fit, cancellation);
        Star[] peaks = [.. fits.Where(IsStarLike)];
        return peaks.Length >= LeastFittingShare * fits.Length && NarrowestGroup(peaks) is { } stars
            && PointSources.Dominate([view], stars.Select(star => star.Spread).Median())
            ? new(stars, peaks)
            : null;
    }

    /// <summary>The least and the greatest width of the stars in the nine parts of the frame that have some.</summary>
    public (double Least, double Most) WidthRange(Shape frame)
    {
        double[] widths =
        [
            Width,
            .. from peak in Peaks
               group peak by ((int)(3 * peak.Fit.Row / frame.Rows), (int)(3 * peak.Fit.Column / frame.Columns))
               into part
               let stars = NarrowestGroup([.. part])
               where stars is not null
               select stars[stars.Length / 2].Width,
        ];
        return (widths.Min(), widths.Max());
    }

    /// <summary>
    /// A sky of under one photon, or one clipped at 0, has too few dark values to show its spread, which is then
    /// taken from the first step up. Otherwise this only keeps the spread of a noiseless image from being 0.
    /// </summary>
    private static double LeastSpread(View view)
    {
        double[] values = Statistics.Sorted([view]);
        double[] above = Array.FindAll(values, value => value > values[0]);
        bool isClipped = above.Length > 0 && above.Length < ShareAboveOneDeviation * values.Length;
        return Math.Max(isClipped ? above[above.Length / 4] - values[0] : 0, 1e-6 * (view.Data.Max() - values[0]));
    }

    private static bool IsStarLike(Star peak) => peak.Fit is { Height: > 0, Profile.Elongation: < MostElongation }
        && peak.Width > LeastWidth && peak.Fit.Misfit < MostMisfit + (peak.Spread / peak.Fit.Height);

    /// <summary>The group in order of width, or null if there is none.</summary>
    private static Star[]? NarrowestGroup(Star[] peaks)
    {
        Star[] sorted = [.. peaks.OrderBy(peak => peak.Width)];
        Star[] From(double width) =>
            Array.FindAll(sorted, peak => peak.Width >= width && peak.Width <= SameWidth * width);
        Star[][] groups = [.. sorted.Select(peak => From(peak.Width))];
        double fewest =
            Math.Max(FewestStars, LeastGroupShare * groups.Select(group => group.Length).DefaultIfEmpty().Max());
        int first = Array.FindIndex(groups, group => group.Length >= fewest);

        // The first group that is large enough holds only the narrow tail of the stars' scatter.
        return first < 0 ? null : groups.Skip(first).Take(groups[first].Length).MaxBy(group => group.Length);
    }

    private static bool IsMeasured(View view, Region stamp) =>
        stamp.Resized(stamp.Rows, stamp.Columns, view.Data.Shape) == stamp
        && Enumerable.Range(0, stamp.Rows * stamp.Columns).All(i => view.IsMeasured(
            ((stamp.Top + (i / stamp.Columns)) * view.Data.Shape.Columns) + stamp.Left + (i % stamp.Columns)));

    /// <summary>The pixels that are the highest of their 3×3 square and far above the sky, the highest first.</summary>
    private static IEnumerable<(int Row, int Column)> LocalMaxima(NdArray image, LocalQuantiles sky, double leastSpread)
    {
        var peaks = new List<(double Height, int Row, int Column)>();
        for (int row = 1; row + 1 < image.Shape.Rows; row++)
        {
            Span<double> above = image.Row(0, row - 1), here = image.Row(0, row), below = image.Row(0, row + 1);
            for (int c = 1; c + 1 < here.Length; c++)
            {
                double value = here[c];
                if (value > here[c - 1] && value >= here[c + 1] && value > above[c] && value >= below[c]
                    && value > above[c - 1] && value > above[c + 1] && value >= below[c - 1] && value >= below[c + 1]
                    && (value - sky.Median(row, c)) / Math.Max(sky.Spread(row, c), leastSpread)
                        is > LeastHeight and var height)
                {
                    peaks.Add((height, row, c));
                }
            }
        }

        return peaks.OrderByDescending(peak => peak.Height).Select(peak => (peak.Row, peak.Column));
    }
}
