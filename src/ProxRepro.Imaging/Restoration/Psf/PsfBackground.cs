namespace ProxRepro.Imaging;

/// <summary>The flat or sloping background of a measured PSF, and the deviation of the noise on it.</summary>
internal sealed record PsfBackground(NdArray Values, double Noise)
{
    /// <summary>A peak under this many rounding errors of the background is not there: the PSF is flat.</summary>
    private const double LeastPeakRoundings = 10;

    /// <summary>The rounding error of a PSF that was stored as floats, relative to its peak.</summary>
    public const double FloatRounding = 1e-7;

    /// <summary>The rim starts this share of the way from the middle to a side, and so is half the frame.</summary>
    private const double RimStart = 0.7;

    /// <summary>
    /// A background fills every corner. Even noise that was clipped at zero is nonzero far more often.
    /// </summary>
    private const double LeastCornerFill = 0.1;

    /// <summary>Sigma clipping of the fit: its rounds, and the deviations beyond which a pixel is left out.</summary>
    private const int Rounds = 5, ClippingLevel = 4;

    // The next four were set by trial, so that the PSFs of PsfCleaningTests.LeavesACleanPsf stay as they are.

    /// <summary>A pedestal is this many times the fall from the inner to the outer rim. Wings are not.</summary>
    private const double LeastPedestalOverFall = 4;

    /// <summary>A rim that falls by more than this share of the peak is the PSF's own light.</summary>
    private const double MostFall = 0.05;

    /// <summary>
    /// Noise makes up at least this share of the rim's scatter, and the rim falls by under half of it.
    /// </summary>
    private const double LeastNoiseShare = 0.6, MostFallOverNoise = 0.5;

    /// <summary>The inner rim of mere noise scatters at most this many times as much as the outer.</summary>
    private const double MostScatterRatio = 1.3;

    /// <summary>In deviations of the rim. Without a peak this high there is no point to isolate.</summary>
    private const double LeastPeak = 6;

    /// <summary>The background, or null if the rim of the frame is empty or holds the PSF's own light.</summary>
    public static PsfBackground? Fit(NdArray psf)
    {
        int[] size = PsfMoments.Extents(psf.Shape);
        double At(int index, int axis)
        {
            int at = index / (axis == 0 ? psf.Shape.PlaneLength : axis == 1 ? size[2] : 1) % size[axis];
            return size[axis] > 1 ? (2.0 * at / (size[axis] - 1)) - 1 : 0;
        }

        // The light of a point fills the first and last planes too, so the rim is that of each plane.
        int[] rim = [.. Enumerable.Range(0, psf.Length)
            .Where(i => Math.Max(Math.Abs(At(i, 1)), Math.Abs(At(i, 2))) > RimStart)
            .OrderBy(i => double.Hypot(At(i, 1), At(i, 2)))];
        var corners = rim[(rim.Length / 2)..].GroupBy(i => (At(i, 1) < 0, At(i, 2) < 0));
        if (corners.Any(corner => corner.Count(i => psf[i] != 0) < LeastCornerFill * corner.Count()))
        {
            return null;
        }

        // Three slopes and a constant, fitted by coordinate descent with sigma clipping.
        var plane = new double[4];
        double Rest(int i) => psf[i] - plane[3] - (plane[0] * At(i, 0)) - (plane[1] * At(i, 1)) - (plane[2] * At(i, 2));
        double Rms(int[] pixels, double mean = 0) => Math.Sqrt(pixels.Average(i => Math.Pow(Rest(i) - mean, 2)));
        int[] kept = rim;
        for (int round = 0; round < Rounds; round++)
        {
            plane[3] += kept.Average(Rest);
            foreach (int axis in Enumerable.Range(0, 3).Where(axis => size[axis] > 1))
            {
                double norm = kept.Sum(i => At(i, axis) * At(i, axis));
                plane[axis] += norm > 0 ? kept.Sum(i => Rest(i) * At(i, axis)) / norm : 0;
            }

            double limit = ClippingLevel * Rms(kept);
            kept = Array.FindAll(rim, i => Math.Abs(Rest(i)) <= limit);
        }

        int[] near = kept[..(kept.Length / 2)], far = kept[(kept.Length / 2)..];
        double fall = near.Average(Rest) - far.Average(Rest);
        plane[3] += far.Average(Rest);
        double peak = Enumerable.Range(0, psf.Length).Max(Rest), scatter = Rms(far);

        // Noise, unlike the rings of a computed PSF, differs between opposite pixels, and does not fade outwards.
        double noise = Math.Min(
            scatter, Math.Sqrt(far.Average(i => Math.Pow(Rest(i) - Rest(psf.Length - 1 - i), 2)) / 2));

        // Each comparison allows for two standard errors.
        double error = 2 / Math.Sqrt(far.Length);
        bool hasPedestal = Math.Abs(plane[3]) + Math.Abs(plane[1]) + Math.Abs(plane[2])
            > (LeastPedestalOverFall * fall) + (FloatRounding * peak);
        bool hasNoise = noise > FloatRounding * peak && noise > LeastNoiseShare * scatter
            && fall < (2 * error * scatter) + (MostFallOverNoise * noise)
            && Rms(near, fall) < (MostScatterRatio + error) * scatter;
        bool hasPeak = peak > LeastPeak * scatter && peak > LeastPeakRoundings * FloatRounding * Math.Abs(plane[3]);
        return (hasPedestal || hasNoise) && hasPeak && fall < MostFall * peak
            ? new(new NdArray(psf.Shape, [.. Enumerable.Range(0, psf.Length).Select(i => psf[i] - Rest(i))]), noise)
            : null;
    }
}
