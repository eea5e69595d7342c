namespace ProxRepro.Imaging;

/// <summary>
/// Tests a PSF against the image, since undoing the wrong blur is far worse than leaving the image alone.
/// </summary>
internal static class BlurCheck
{
    /// <summary>
    /// Unexplained power this many times the noise's, and this share of all the power, speaks against a PSF.
    /// </summary>
    private const double LeastExcess = 2.5, LeastShare = 0.01;

    private const double DamageAllowance = 8, MostRise = 3, LeastAsymmetry = 0.3, LeastTurnGain = 0.02;

    /// <summary>At this many times the usual weight, a short solve is near its end.</summary>
    private const double TurnWeight = 8;
    private const int TurnIterations = 60;

    /// <summary>What the spectrum holds against the PSF, or null.</summary>
    /// <param name="band">The spectrum.</param>
    /// <param name="noise">The greatest power of the noise at any frequency.</param>
    /// <param name="isDamaged">Whether JPEG or outliers may have added errors that flat blocks do not show.</param>
    public static string? FromSpectrum(StopBand band, double noise, bool isDamaged)
    {
        noise *= isDamaged ? DamageAllowance : 1;
        bool isContradicted = band.Unexplained().Zip(band.Power())
            .Any(ring => ring.First > Math.Max(LeastExcess * noise, LeastShare * ring.Second));
        return isContradicted ? "The image holds detail that this blur would have removed"
            : band.Rise(noise) > MostRise ? "The image is sharper than this blur allows"
            : null;
    }

    /// <summary>
    /// A PSF and its half turn empty the same frequencies, but the right one gives the simpler image.
    /// </summary>
    public static bool FitsBetterTurned(View view, Regularization regularization, Func<View[], Recovery> recover)
    {
        var turned = view.Psf.Clone();
        turned.AsSpan().Reverse();

        // A PSF that is merely off centre is the same as its half turn, moved.
        int[] shift = [.. PsfMoments.Of(view.Psf).Offset.Select(part => (int)Math.Round(2 * part))];
        var moved = new Region(-shift[1], -shift[2], turned.Shape.Rows, turned.Shape.Columns).Cut(turned);
        if (PsfMoments.IsSpot(view.Psf) || (moved - view.Psf).Norm() < LeastAsymmetry * view.Psf.Norm())
        {
            return false;
        }

        double Objective(NdArray psf)
        {
            var recovery = recover([view with { Psf = psf }]);
            recovery.Solve(regularization with { Weight = TurnWeight * regularization.Weight }, TurnIterations);
            return recovery.Objective;
        }

        return Objective(turned) < (1 - LeastTurnGain) * Objective(view.Psf);
    }

    /// <summary>The noise with a doubt on the PSF, and a warning. A weight that was given keeps its meaning.</summary>
    public static NoiseProfile Doubt(
        NoiseProfile noise, string sign, RestorationOptions options, List<Finding> findings)
    {
        bool holdsBack = options.Weight is null;
        string done = holdsBack ? " The result was kept near the input; -Skip BlurCheck trusts the blur." : "";
        findings.Add(new(
            "Blur",
            $"{sign}, so the blur is probably wrong. Check its size, angle and orientation.{done}",
            isWarning: true));
        return noise with { IsBlurDoubted = holdsBack };
    }
}
