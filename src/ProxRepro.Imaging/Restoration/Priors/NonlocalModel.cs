namespace ProxRepro.Imaging;

/// <summary>The nonlocal prior's constants, which follow from the noise and from the pilot's weight.</summary>
/// <param name="Noise">The deviation of the white noise for which the data terms are a log-likelihood.</param>
/// <param name="Deviation">The s of <see cref="NonlocalPrior"/>, over that noise.</param>
/// <param name="Strength">The prior's weight beside the log-likelihood.</param>
internal sealed record NonlocalModel(double Noise, double Deviation, double Strength)
{
    /// <summary>
    /// s should be near the pilot's error. Over many photographs, blurs and noise levels that follows a power of the
    /// weight of least estimated risk: the less detail a scene has, the larger that weight, and the smaller the error.
    /// </summary>
    public static NonlocalModel Of(Scene scene, View[][] patches, Regularization pilot)
    {
        // Whitened terms count as if all frequencies had the power of the lowest; others lie halfway.
        var (profile, psf) = (patches[0][0].Noise, patches[0][0].Psf);
        double noise = profile.Total * Math.Pow(profile.Correlation?[0, 0] ?? 1, profile.IsWhitened ? 0.5 : 0.25);
        double weight = pilot.Weight * Math.Pow(2, pilot.Curvature - 0.5);
        double deviation = 0.3 * Math.Pow(noise / weight, 0.7) * Math.Pow(psf.Norm(), 0.1);
        if (scene.BlurSize > 1)
        {
            return new(noise, deviation, Math.Clamp(0.5 * Math.Pow(deviation, 0.3), 0.45, 0.7));
        }

        var model = new NonlocalModel(noise, deviation, Strength: 0.6);
        return scene.Frames[0].Count(PixelState.Masked) > 0 ? model.ForFilling(patches) : model;
    }

    /// <summary>The model for a colour difference, whose pilot is the smoother and the more accurate.</summary>
    public NonlocalModel ForColor() => this with { Deviation = 0.7 * Deviation, Strength = 0.8 * Strength };

    /// <summary>
    /// In a hole the error follows the detail, however small the noise. And where many pixels are missing, some of the
    /// detail has been taken for noise.
    /// </summary>
    private NonlocalModel ForFilling(View[][] patches)
    {
        double missing = patches.Average(patch => 1 - (patch[0].Known?.Sum() / patch[0].Data.Length ?? 1));
        double noise = Noise * (1 - Math.Min(missing, 0.2));
        return new(noise, Math.Max(Deviation * Noise, 0.22 * View.Detail(patches)) / noise, Strength);
    }
}
