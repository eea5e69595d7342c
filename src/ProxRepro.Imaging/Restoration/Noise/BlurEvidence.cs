namespace ProxRepro.Imaging;

/// <summary>What measuring the noise has learnt that can test a PSF.</summary>
/// <param name="Band">The spectrum of the image beside that of the blur.</param>
/// <param name="Noise">The greatest power of the noise at any frequency.</param>
/// <param name="IsDamaged">Whether JPEG or outliers may have added errors that flat blocks do not show.</param>
internal sealed record BlurEvidence(StopBand Band, double Noise, bool IsDamaged);
