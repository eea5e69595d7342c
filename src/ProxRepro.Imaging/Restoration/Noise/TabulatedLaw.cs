namespace ProxRepro.Imaging;

/// <summary>
/// A variance that is interpolated between measured ones, for cameras whose tone curve or clipping has bent the line
/// of <see cref="PhotonLaw"/>.
/// </summary>
/// <param name="Values">Brightnesses in rising order.</param>
/// <param name="Variances">The relative variance at each.</param>
internal sealed record TabulatedLaw(double[] Values, double[] Variances) : NoiseLaw
{
    /// <summary>
    /// A bin holds texture if its tilt or the share of its finest band is this many times the lower quartile of the
    /// bins, or its power this many times that of the quieter ones. Set by trial on photographs with real and with
    /// simulated noise.
    /// </summary>
    private const double MostTilt = 1.5, MostFineShare = 2.5, MostPower = 12;

    /// <summary>Small bins, at the bright end, hold edges of highlights more often than flat parts.</summary>
    private const double LeastWeightShare = 0.45;

    public override double Floor => Variances.Min();

    /// <summary>The curve through the bins without texture; null if it is level.</summary>
    public static TabulatedLaw? Fit(List<BrightnessBin> bins, double level)
    {
        bins = bins.FindAll(bin => bin.Weight > LeastWeightShare * bins[0].Weight && bin.Broad > 0);
        if (bins.Count == 0)
        {
            return null;
        }

        // Texture only adds power, so a weak bin counts whatever its spectrum.
        double tilt = MostTilt * Statistics.Quantile(bins.Select(bin => bin.Tilt), 0.25);
        double fine = MostFineShare * Statistics.Quantile(bins.Select(bin => bin.Finest / bin.Broad), 0.25);
        bool IsNoise(BrightnessBin bin) => !bin.IsBesideFlat && bin.Tilt <= tilt && bin.Finest <= fine * bin.Broad;
        if (!bins.Exists(IsNoise))
        {
            return null;
        }

        double usual = Statistics.Quantile(bins.Where(IsNoise).Select(bin => bin.Broad), 0.3);
        bins = bins.FindAll(bin => bin.Broad <= (IsNoise(bin) ? MostPower : 1) * usual);
        var law = new TabulatedLaw([.. bins.Select(bin => bin.Value)], [.. bins.Select(bin => bin.Broad)]);
        return BrightnessBin.Scatter(bins, bin => bin.Broad) > LeastSpread
            ? law with { Variances = [.. law.Variances.Select(each => Math.Max(each / law.At(level), LeastFloor))] }
            : null;
    }

    public override double At(double value)
    {
        int next = 0;
        while (next < Values.Length && Values[next] < value)
        {
            next++;
        }

        return next == 0 ? Variances[0]
            : next == Values.Length ? Variances[^1]
            : double.Lerp(
                Variances[next - 1], Variances[next], (value - Values[next - 1]) / (Values[next] - Values[next - 1]));
    }

    public override NoiseLaw In(ValueScale scale) => this with { Values = Array.ConvertAll(Values, scale.ToSolver) };
}
