namespace ProxRepro.Imaging;

/// <summary>
/// The nonlocal prior's parameters, which follow from the noise and from the weight of the first solve.
/// </summary>
/// <param name="Noise">The deviation of the white noise for which the data terms are a log-likelihood.</param>
/// <param name="Deviation">The s of <see cref="NonlocalPrior"/>, over that noise.</param>
/// <param name="Strength">The prior's weight beside the log-likelihood.</param>
/// <remarks>
/// The constants were fitted for PSNR on scikit-image's sample pictures, with simulated blur and noise.
/// </remarks>
internal sealed record NonlocalModel(double Noise, double Deviation, double Strength)
{
    /// <summary>s/σ = factor·(σ/weight)^a·‖PSF‖^b, for noise σ.</summary>
    private const double DeviationFactor = 0.3, WeightPower = 0.7, SharpnessPower = 0.1;

    /// <summary>An extreme weight that is given must not take s/σ beyond this factor, or floats overflow.</summary>
    private const double DeviationRange = 1e3;

    /// <summary>Under a blur, the strength is factor·(s/σ)^power, within limits.</summary>
    private const double StrengthFactor = 0.5, StrengthPower = 0.3, LeastStrength = 0.45, MostStrength = 0.7;

    /// <summary>The strength without a blur.</summary>
    private const double DenoisingStrength = 0.6;

    /// <summary>The factors on s and on the strength for a colour difference, whose pilot is more accurate.</summary>
    private const double ColorDeviation = 0.7, ColorStrength = 0.8;

    /// <summary>In a hole, s is at least this share of the typical gradient, however small the noise.</summary>
    private const double HoleDeviation = 0.22;

    /// <summary>
    /// Holes make detail pass for noise, so σ is lowered by the missing share of the pixels, up to this.
    /// </summary>
    private const double MostNoiseDiscount = 0.2;

    /// <summary>
    /// s should be near the error of the pilot, the result of the first solve. The less detail a scene has, the larger
    /// the weight of least risk, and the smaller that error.
    /// </summary>
    public static NonlocalModel Of(Scene scene, Measurement[][] patches, Regularization pilot)
    {
        // Correlated noise that was not whitened counts as halfway between its mean power and that of its coarse grain.
        var (profile, psf) = (patches[0][0].Noise, patches[0][0].Psf);
        double noise = profile.Total * Math.Pow(profile.Correlation?[0, 0] ?? 1, 0.25);
        double weight = pilot.WithCurvature(Regularization.EvenBlend).Weight;
        double deviation = Math.Clamp(
            DeviationFactor * Math.Pow(noise / weight, WeightPower) * Math.Pow(psf.Norm(), SharpnessPower),
            1 / DeviationRange,
            DeviationRange);
        if (scene.BlurSize > 1)
        {
            double strength = StrengthFactor * Math.Pow(deviation, StrengthPower);
            return new(noise, deviation, Math.Clamp(strength, LeastStrength, MostStrength));
        }

        var model = new NonlocalModel(noise, deviation, DenoisingStrength);
        return scene.Frames[0].Count(PixelState.Masked) > 0 ? model.ForInpainting(patches) : model;
    }

    public NonlocalModel ForColor() =>
        this with { Deviation = ColorDeviation * Deviation, Strength = ColorStrength * Strength };

    private NonlocalModel ForInpainting(View[][] patches)
    {
        double missing = patches.Average(patch => 1 - (patch[0].KnownCount / patch[0].Data.Length));
        double noise = Noise * (1 - Math.Min(missing, MostNoiseDiscount));
        return new(noise, Math.Max(Deviation * Noise, HoleDeviation * View.Detail(patches)) / noise, Strength);
    }
}
