namespace ProxRepro.Imaging;

/// <summary>
/// Tests a result against its input. Undoing a rough PSF sends ripples from lamps and strong edges into the dark parts
/// of the image, and there they swing below black, which light cannot do.
/// </summary>
/// <remarks>The limits were set by trial on shaken photographs, and on simulations with right and rough PSFs.</remarks>
internal static class RippleCheck
{
    /// <summary>
    /// The shares of the pixels below black from which a result has ripples, and under which they are gone.
    /// </summary>
    public const double Rippled = 0.008, Calm = 0.004;

    /// <summary>Values within this share of the input of 0 are black, and those further down are below it.</summary>
    private const double BlackShare = 0.25;

    /// <summary>
    /// Next to true black, a right PSF undershoots too. So a pixel counts only where the input is this many times its
    /// own local deviation and the noise, and where less than this share of the result is black, unlike white print on
    /// black.
    /// </summary>
    private const double LeastEvenness = 2, MostBlack = 0.4;

    /// <summary>The share of the pixels of some patches that a model takes below black.</summary>
    /// <param name="patches">The views of each patch, of an image without negative values.</param>
    /// <param name="model">The noise and the prior.</param>
    /// <param name="recover">Makes a solver that does not bound the values.</param>
    public static double BelowBlack(
        Measurement[][] patches, ChannelModel model, Func<Measurement[], Recovery> recover) =>
        patches.Average(views =>
        {
            var recovery = recover(views);
            recovery.Solve(model.Regularization);
            var noise = model.Noise[0];
            NdArray result = noise.Unwhiten(recovery.Image), seen = noise.Unwhiten(views[0].Data);
            return BelowBlack(result, seen, noise.Deviation, views[0].BlurSize);
        });

    private static double BelowBlack(NdArray result, NdArray seen, double noise, int blurSize)
    {
        var pixels = Enumerable.Range(0, seen.Length);
        var isBlack = new NdArray(seen.Shape, [.. pixels.Select(i => result[i] < BlackShare * seen[i] ? 1 : 0)]);
        NdArray variance = LocalVariance.Of(seen, blurSize / 3), black = LocalVariance.BoxMean(isBlack, blurSize);
        var level = LocalVariance.BoxMean(seen, blurSize / 3);
        return pixels.Average(i => result[i] < -BlackShare * seen[i]
            && level[i] > LeastEvenness * Math.Max(Math.Sqrt(variance[i]), noise) && black[i] < MostBlack ? 1 : 0);
    }
}
