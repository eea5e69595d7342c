using MathNet.Numerics.Statistics;

namespace ProxRepro.Imaging;

/// <summary>
/// The PSF of an image from its own stars, as in DAOPHOT (Stetson, 1987): an analytic profile, plus the stars' common
/// residual from it. Only that small residual is interpolated, so narrow stars are not blurred by aligning them.
/// </summary>
internal static class StarPsf
{
    /// <summary>More stars add next to nothing, since the brightest count most.</summary>
    public const int MostStars = 60;

    /// <summary>The PSF's radius in widths of a star, which holds 99% of the light of the profile.</summary>
    private const double RadiusInWidths = 4;

    /// <summary>A star's sky is taken on a ring beyond that radius, this many pixels wide.</summary>
    private const int SkyRing = 3;

    /// <summary>The relative error of a bright pixel, from photon noise and alignment.</summary>
    private const double RelativeError = 0.02;

    /// <summary>
    /// The residual is kept where it is this many standard errors: in a ring's mean, and at one pixel.
    /// </summary>
    private const double RingSignificance = 2, PixelSignificance = 3;

    /// <summary>
    /// For n Gaussian values, the standard error of the median is this many median absolute deviations over √n:
    /// 1.4826·√(π/2).
    /// </summary>
    private const double MedianError = 1.86;

    /// <summary>A PSF with odd sizes and a sum of 1.</summary>
    public static NdArray Estimate(NdArray image, StarField field)
    {
        Star[] stars = [.. field.Stars.OrderByDescending(star => star.Fit.Height / star.Spread).Take(MostStars)];
        var profile = new MoffatProfile(
            stars.Select(star => star.Fit.Profile.A).Median(),
            stars.Select(star => star.Fit.Profile.B).Median(),
            stars.Select(star => star.Fit.Profile.C).Median());
        int radius = (int)Math.Ceiling(RadiusInWidths * profile.Width), outer = radius + SkyRing;
        var shape = new Shape((2 * outer) + 1, (2 * outer) + 1);
        var model = NdArray.FromFunction(shape, (_, row, column) => profile.At(row - outer, column - outer));
        var distance = NdArray.FromFunction(shape, (_, row, column) => double.Hypot(row - outer, column - outer));

        // No star counts for more than the one at the first quartile, so that no star's neighbours can win the median.
        double leastNoise = stars[stars.Length / 4].Spread / stars[stars.Length / 4].Fit.Height;
        (NdArray Values, double Noise)[] stamps = [.. stars.Select(star => (
            Normalized(Centered(image, star.Fit, profile, model), model, distance, radius, profile.Width),
            Math.Max(star.Spread / star.Fit.Height, leastNoise)))];
        var psf = new NdArray(shape);
        (double Median, double Error) Common(Func<NdArray, double> residual, double light) => WeightedMedian(
            [.. stamps.Select(stamp =>
                (residual(stamp.Values), Math.Pow(double.Hypot(stamp.Noise, RelativeError * light), -2)))]);
        var rings = Enumerable.Range(0, shape.Length).GroupBy(i => Math.Round(distance[i]));
        foreach (int[] ring in rings.Where(ring => ring.Key <= radius).Select(ring => ring.ToArray()))
        {
            // The wings show only in a whole ring; spikes and lobes show at single pixels.
            var (wing, wingError) = Common(
                star => ring.Select(i => star[i] - model[i]).Where(double.IsFinite).Median(),
                ring.Average(i => model[i]));

            // Wings that are too heavy dig rings, and light ones only leave a halo. So any deficit counts.
            wing = wing < 0 || wing > RingSignificance * wingError ? wing : 0;
            foreach (int i in ring)
            {
                var (own, error) = Common(star => star[i] - model[i], model[i]);
                psf[i] = Math.Max(model[i] + (Math.Abs(own - wing) > PixelSignificance * error ? own : wing), 0);
            }
        }

        return PointSpread.Normalize(psf);
    }

    /// <summary>A star with its centre on the middle pixel, over its height. It is NaN beyond the image.</summary>
    private static NdArray Centered(NdArray image, PeakFit star, MoffatProfile profile, NdArray model)
    {
        double Residual(int row, int column) => (uint)row < image.Shape.Rows && (uint)column < image.Shape.Columns
            ? (image[row, column] / star.Height) - profile.At(row - star.Row, column - star.Column)
            : double.NaN;
        int middle = model.Shape.Rows / 2;
        return model + NdArray.FromFunction(model.Shape, (_, row, column) =>
            PsfResampling.Interpolate(Residual, star.Row + row - middle, star.Column + column - middle));
    }

    /// <summary>A centred star less its sky, scaled so that its core fits the profile.</summary>
    private static NdArray Normalized(NdArray star, NdArray model, NdArray distance, int radius, double width)
    {
        // The mean of opposite pixels is free of the sky's slope.
        int[] all = [.. Enumerable.Range(0, star.Length)];
        double sky = all.Where(i => distance[i] > radius)
            .Select(i => ((star[i] + star[star.Length - 1 - i]) / 2) - model[i]).Where(double.IsFinite).Median();
        int[] core = Array.FindAll(all, i => distance[i] <= width && double.IsFinite(star[i]));
        double height = core.Sum(i => (star[i] - sky) * model[i]) / core.Sum(i => model[i] * model[i]);
        return (star - NdArray.Filled(star.Shape, sky)) * (1 / height);
    }

    /// <summary>
    /// The weighted median of the finite values, and its standard error from their scatter, which includes that of
    /// neighbours and of an uneven sky.
    /// </summary>
    private static (double Median, double Error) WeightedMedian((double Value, double Weight)[] samples)
    {
        static double Middle(IEnumerable<(double Value, double Weight)> all)
        {
            double half = all.Sum(each => each.Weight) / 2, sum = 0;
            return all.OrderBy(each => each.Value).FirstOrDefault(each => (sum += each.Weight) >= half).Value;
        }

        samples = Array.FindAll(samples, each => double.IsFinite(each.Value));
        double median = Middle(samples);
        double scatter = Middle(samples.Select(each => (Math.Abs(each.Value - median) * Math.Sqrt(each.Weight), 1.0)));
        return (median, MedianError * scatter / Math.Sqrt(samples.Sum(each => each.Weight)));
    }
}
