namespace ProxRepro.Cmdlets;

/// <summary>How close an image is to a reference.</summary>
/// <param name="Path">The file that was measured, or null for an array.</param>
/// <param name="Psnr">The peak signal-to-noise ratio, in decibels.</param>
/// <param name="Ssim">The structural similarity, at most 1; NaN for an image under 7×7.</param>
/// <param name="Peak">The range of values that both figures assume.</param>
public sealed record ImageQuality(string? Path, double Psnr, double Ssim, double Peak);
