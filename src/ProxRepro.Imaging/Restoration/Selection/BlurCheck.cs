namespace ProxRepro.Imaging;

/// <summary>
/// Tests a PSF against the image, since undoing the wrong blur is far worse than leaving the image alone. The
/// thresholds were set by trial, between right and clearly wrong PSFs on simulated blurs.
/// </summary>
internal static class BlurCheck
{
    /// <summary>
    /// Power in the blur's stop band speaks against a PSF if it is this many times the noise's, and this share of all
    /// the power at that frequency.
    /// </summary>
    private const double LeastExcess = 2.5, LeastShare = 0.01;

    /// <summary>JPEG and faint outliers can add this many times the power that flat blocks show.</summary>
    private const double DamageAllowance = 8;

    /// <summary>The most that the spectrum of the deblurred scene may rise towards high frequencies.</summary>
    private const double MostRise = 3;

    /// <summary>A PSF is worth turning if that changes it by this share of its norm.</summary>
    private const double LeastAsymmetry = 0.3;

    /// <summary>The turned PSF must lower the objective by this share.</summary>
    private const double LeastTurnGain = 0.02;

    /// <summary>
    /// The trial of a turned PSF takes this many times the usual weight, at which this many iterations converge. After
    /// 25, the objectives were still 5% off.
    /// </summary>
    private const int TurnWeight = 8, TurnIterations = 60;

    /// <summary>What the spectrum holds against the PSF, or null.</summary>
    public static string? FromSpectrum(BlurEvidence evidence)
    {
        var (band, noise) = (evidence.Band, evidence.Noise * (evidence.IsDamaged ? DamageAllowance : 1));
        bool isContradicted = band.Unexplained().Zip(band.Power())
            .Any(ring => ring.First > Math.Max(LeastExcess * noise, LeastShare * ring.Second));
        return isContradicted ? "The image holds detail that this blur would have removed"
            : band.Rise(noise) > MostRise ? "The image is sharper than this blur allows"
            : null;
    }

    /// <summary>
    /// A PSF and its half turn remove the same frequencies, but the right one gives the lower objective.
    /// </summary>
    public static bool FitsBetterTurned(
        Measurement view, Regularization regularization, Func<Measurement[], Recovery> recover)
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

    /// <summary>The warning for a sign of a wrong PSF.</summary>
    public static Finding Warning(string sign, bool isHeldBack)
    {
        string done = isHeldBack ? " The result was kept near the input; `Skip = BlurCheck` trusts the blur." : "";
        return new(
            "Blur",
            $"{sign}, so the blur is probably wrong. Check its size, angle and orientation.{done}",
            isWarning: true);
    }
}
