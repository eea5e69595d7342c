namespace ProxRepro.Imaging;

/// <summary>How close an image is to a reference.</summary>
public static class ImageMetrics
{
    /// <summary>The peak signal-to-noise ratio 10 log₁₀(peak² / mean squared error), in decibels.</summary>
    public static double Psnr(NdArray reference, NdArray image, double peak) =>
        20 * Math.Log10(peak * Math.Sqrt(reference.Length) / (reference - image).Norm());
}
