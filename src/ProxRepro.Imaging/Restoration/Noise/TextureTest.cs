using static ProxRepro.Imaging.CosineBlock;

namespace ProxRepro.Imaging;

/// <summary>
/// Tells correlated noise from texture, whose spectra can be alike. The logarithm of a block's coarse power scatters
/// about that of its ring by 0.45 in Gaussian noise, by up to 0.65 after JPEG, and by more in texture.
/// </summary>
/// <remarks>
/// The constants were set by trial on clean textures, and on photographs with real and simulated noise.
/// </remarks>
internal static class TextureTest
{
    /// <summary>The scores up to which the power is noise, and from which it is texture.</summary>
    private const double NoiseScore = 0.70, TextureScore = 0.76;

    /// <summary>A blur averages texture, which then scatters less. This is added to its score.</summary>
    private const double BlurScore = 0.17;

    /// <summary>The weight in the score of the logarithm of each lesser sign of texture.</summary>
    private const double SignWeight = 0.1;

    /// <summary>A camera's noise has at least this many times the power in the high band as in the finest.</summary>
    private const double UsualFall = 6;

    /// <summary>
    /// Its deviation is about this share of the image's contrast. A mistake about less does less harm.
    /// </summary>
    private const double UsualShare = 0.13;

    /// <summary>How surely the flattest blocks hold noise: from 0 if they are like texture, to 1.</summary>
    /// <param name="blocks">All blocks.</param>
    /// <param name="count">How many of them are flat.</param>
    /// <param name="power">The power of those.</param>
    /// <param name="share">Their deviation over the contrast of the image.</param>
    /// <param name="isBlurred">Whether the image is blurred.</param>
    public static double Trust(NoiseBlock[] blocks, int count, double[] power, double share, bool isBlurred)
    {
        int[] band = [.. Low, .. Middle];
        double Coarse(NoiseBlock block) =>
            Math.Log((band.Sum(k => block.Power[k] / power[k]) / block.Variance) + double.Epsilon);
        double[] departures = [.. blocks.Where(block => block.Ring.Count > 0).OrderBy(block => block.Surroundings)
            .Take(count).Select(block => Coarse(block) - block.Ring.Average(Coarse))];
        if (departures.Length == 0)
        {
            return 0;
        }

        // Texture also keeps rising at low frequencies, falls slowly at high ones, and makes up much of the image.
        double signs = Mean(power, Low) / Mean(power, Middle)
            * Math.Max(UsualFall * Mean(power, Finest) / Mean(power, High), 1) * (share / UsualShare);
        double score = Statistics.Spread(departures) + (SignWeight * Math.Log(signs)) + (isBlurred ? BlurScore : 0);
        return Math.Clamp((TextureScore - score) / (TextureScore - NoiseScore), 0, 1);
    }
}
