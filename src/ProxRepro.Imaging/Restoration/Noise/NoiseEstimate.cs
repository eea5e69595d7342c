using System.Numerics.Tensors;
using static ProxRepro.Imaging.CosineBlock;

namespace ProxRepro.Imaging;

/// <summary>
/// What the flattest blocks of an image show of its noise: a variance of law(brightness) × power(frequency), after the
/// Noise Clinic (Lebrun, Colom and Morel, 2015). Every part of the recipe takes its noise from here.
/// </summary>
/// <param name="Law">How the variance depends on the brightness; null if it does not.</param>
/// <param name="White">
/// The power at the finest frequencies, which is the variance of white noise. It is never 0.
/// </param>
/// <param name="Contrast">The mean absolute deviation of the values.</param>
/// <remarks>
/// The constants were set by trial on clean textures, and on photographs with real and simulated noise.
/// </remarks>
internal sealed record NoiseEstimate(NoiseLaw? Law, double White, double Contrast)
{
    /// <summary>
    /// The flattest share of the blocks is measured, but no fewer than give the variance to about 5%.
    /// </summary>
    private const double FlatShare = 0.15, FewestBlocks = 120;

    /// <summary>A spectrum takes this many blocks, those of about 80×80 pixels.</summary>
    private const int FewestForSpectrum = 400;

    /// <summary>White noise levels out: its high band has under this many times the power of the finest.</summary>
    private const double MostWhiteFall = 1.8;

    /// <summary>
    /// In the brightness of cameras' noise, the middle band has at most this many times the power of the high one, and
    /// the low band this many times that of the middle one. More is put down to soft texture.
    /// </summary>
    private const double MostMiddleRise = 2.4, MostLowRise = 1.7;

    /// <summary>
    /// A middle band this many times the high one, without JPEG, is noise that was enlarged or smoothed.
    /// </summary>
    private const double LeastEnlargedRise = 4.5;

    /// <summary>
    /// A Gaussian spectrum rises from the middle band to frequency 0 by this power of its rise to the low one.
    /// </summary>
    private const double RiseToZero = 1.6;

    /// <summary>
    /// Without noise there would be no prior. So the deviation is at least this share of the contrast, which does not
    /// depend on the bit depth, and this share of the mean.
    /// </summary>
    private const double LeastOfContrast = 0.002, LeastOfMean = 1e-9;

    /// <summary>The power that an image without noise is given.</summary>
    public double Least { get; } = White;

    /// <summary>The power of the flattest blocks; null if it levels out, as that of white noise does.</summary>
    public NoiseSpectrum? Flattest { get; init; }

    /// <summary>How surely that power is noise: from 0 if it is like texture, to 1.</summary>
    public double Trust { get; init; } = 1;

    /// <summary>The power of the noise, as far as it can be trusted; null if the noise is taken as white.</summary>
    public NoiseSpectrum? Spectrum =>
        Trust > 0 ? Flattest?.Select(power => Math.Pow(power, Trust) * Math.Pow(White, 1 - Trust)) : null;

    public double Variance => Spectrum?.Variance ?? White;

    /// <summary>Measures the noise.</summary>
    /// <param name="samples">Parts of an image, or planes of a volume.</param>
    /// <param name="model">
    /// The kind of law to look for. Without one, the samples' own variances are allowed for.
    /// </param>
    /// <param name="level">The mean value, if not that of the samples.</param>
    /// <param name="offset">The offset of photon noise, if it is known.</param>
    public static NoiseEstimate Of(
        View[] samples, NoiseModel model = NoiseModel.Auto, double? level = null, double? offset = null)
    {
        double count = samples.Sum(view => view.Data.Length), mean = samples.Sum(view => view.Data.Sum()) / count;
        double contrast = samples.Select(view => view.Data - NdArray.Filled(view.Data.Shape, mean))
            .Sum(change => TensorPrimitives.SumOfMagnitudes<double>(change.AsSpan())) / count;
        double floor = Math.Max(LeastOfContrast * contrast, LeastOfMean * Math.Abs(mean));
        var least = new NoiseEstimate(null, Math.Pow(floor > 0 ? floor : LeastOfMean, 2), contrast);

        var (blocks, isIntact) = NoiseBlock.Collect(samples, mayBeDrawing: model != NoiseModel.Poisson);
        NoiseEstimate Under(NoiseLaw? law)
        {
            Array.ForEach(blocks, block => block.Variance = law?.At(block.Value) ?? 1);

            // Below the darkest bin, a line only bounds the noise, and weaker noise would pass for flatness.
            var covered = law is PhotonLaw line ? Array.FindAll(blocks, block => block.Value >= line.Darkest) : blocks;
            return (least with { Law = law }).Measure(covered, samples[0], isIntact);
        }

        if (model == NoiseModel.Gaussian)
        {
            return least.Measure(blocks, samples[0], isIntact);
        }

        var bins = BrightnessBin.Of(blocks);
        double? usualOffset = model == NoiseModel.Poisson
            ? Math.Min(samples.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan())), 0)
            : null;

        // What a blur leaves of the scene is too much like noise for a free curve.
        bool mayBend = model == NoiseModel.Auto && isIntact && samples[0].BlurSize == 1;
        var estimate = Under(PhotonLaw.Fit(bins, level ?? mean, offset, usualOffset)
            ?? (NoiseLaw?)(mayBend ? TabulatedLaw.Fit(bins, level ?? mean) : null));

        // A curve can follow anything, so it is dropped if what it follows is texture.
        return estimate is { Law: TabulatedLaw, Trust: 0 }
            ? Under(null) with { Trust = 0, Flattest = estimate.Flattest }
            : estimate;
    }

    /// <summary>
    /// The spectrum without the shading and the soft texture of the scene, which add to the low frequencies. A blurred
    /// image or a colour difference has little of those, and its noise may be far coarser.
    /// </summary>
    private static NoiseSpectrum WithoutScene(double[] power, View view)
    {
        double low = Mean(power, Low), middle = Mean(power, Middle);
        bool isEnlarged = middle > LeastEnlargedRise * Mean(power, High) && !BlockGrid.IsIn(view.Data);
        bool isColor = view.Brightness is not null, isLimited = !isColor && view.Psf.Length == 1 && !isEnlarged;
        double kept = isLimited ? Math.Min(MostMiddleRise * Mean(power, High) / middle, 1) : 1;
        double rise = Math.Clamp(low / middle, 1, isLimited ? MostLowRise : MostLowRise * MostLowRise);
        double[] noise = [.. power];
        Array.ForEach(Middle, k => noise[k] *= kept);
        Array.ForEach(Low, k => noise[k] *= kept * middle * rise / low);
        noise[0] = isColor ? power[1] + power[Side] : kept * middle * Math.Pow(rise, RiseToZero);
        (noise[1], noise[Side]) = (Math.Min(power[1], noise[0]), Math.Min(power[Side], noise[0]));
        return new((down, across) => noise[(Math.Min(down, Side - 1) * Side) + Math.Min(across, Side - 1)]);
    }

    /// <summary>This estimate with what the flattest blocks show.</summary>
    private NoiseEstimate Measure(NoiseBlock[] blocks, View view, bool isIntact)
    {
        if (blocks.Length == 0)
        {
            return this;
        }

        int count = (int)Math.Ceiling(blocks.Length * Math.Clamp(FewestBlocks / blocks.Length, FlatShare, 0.5));
        double[] power = NoiseBlock.Spectrum(NoiseBlock.Ranked(blocks)[..count]).Power;
        TensorPrimitives.Max(power, Least, power);
        var white = this with { White = Mean(power, Finest) };
        if (!isIntact || blocks.Length < FewestForSpectrum || Mean(power, High) < MostWhiteFall * white.White)
        {
            return white;
        }

        var flattest = WithoutScene(power, view);
        double share = Math.Sqrt(flattest.Variance) / Contrast;
        double trust = TextureTest.Trust(blocks, count, power, share, view.BlurSize > 1);
        return white with { Flattest = flattest, Trust = trust };
    }
}
