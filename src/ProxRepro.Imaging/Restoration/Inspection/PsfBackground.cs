namespace ProxRepro.Imaging;

/// <summary>The flat or sloping background of a measured PSF, and the deviation of the noise on it.</summary>
internal sealed record PsfBackground(NdArray Values, double Noise)
{
    /// <summary>The rim is what lies beyond this share of the way from the middle to a side.</summary>
    private const double RimStart = 0.7;

    private const int Rounds = 5;

    /// <summary>
    /// Null if the rim of the frame is empty, or holds the PSF's own light: wings fade and trails end.
    /// </summary>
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
        if (corners.Any(corner => corner.Count(i => psf[i] != 0) < 0.1 * corner.Count()))
        {
            return null;
        }

        // A plane, fitted one axis at a time, without what stands out from it.
        var plane = new double[4];
        double Rest(int i) => psf[i] - plane[3] - (plane[0] * At(i, 0)) - (plane[1] * At(i, 1)) - (plane[2] * At(i, 2));
        double Rms(int[] pixels, double mean = 0) => Math.Sqrt(pixels.Average(i => Math.Pow(Rest(i) - mean, 2)));
        int[] kept = rim;
        for (int round = 0; round < Rounds; round++)
        {
            plane[3] += kept.Average(Rest);
            foreach (int axis in Enumerable.Range(0, 3).Where(axis => size[axis] > 1))
            {
                plane[axis] += kept.Sum(i => Rest(i) * At(i, axis)) / (kept.Sum(i => At(i, axis) * At(i, axis)) + 1e-9);
            }

            double limit = 4 * Rms(kept);
            kept = Array.FindAll(rim, i => Math.Abs(Rest(i)) <= limit);
        }

        int[] near = kept[..(kept.Length / 2)], far = kept[(kept.Length / 2)..];
        double fading = near.Average(Rest) - far.Average(Rest);
        plane[3] += far.Average(Rest);
        double peak = Enumerable.Range(0, psf.Length).Max(Rest), scatter = Rms(far);

        // Noise, unlike the rings of a computed PSF, differs between opposite pixels, and does not fade outwards.
        double noise = Math.Min(
            scatter, Math.Sqrt(far.Average(i => Math.Pow(Rest(i) - Rest(psf.Length - 1 - i), 2)) / 2));
        double chance = 2 * scatter / Math.Sqrt(far.Length), slack = 1.3 + (2 / Math.Sqrt(far.Length));
        bool hasPedestal = Math.Abs(plane[3]) + Math.Abs(plane[1]) + Math.Abs(plane[2]) > (4 * fading) + (1e-7 * peak);
        bool hasNoise = noise > 1e-7 * peak && noise > 0.6 * scatter && fading < (2 * chance) + (0.5 * noise)
            && Rms(near, fading) < slack * scatter;
        return (hasPedestal || hasNoise) && peak > 6 * scatter && peak > 1e-6 * Math.Abs(plane[3])
            && fading < 0.05 * peak
            ? new(new NdArray(psf.Shape, [.. Enumerable.Range(0, psf.Length).Select(i => psf[i] - Rest(i))]), noise)
            : null;
    }
}
