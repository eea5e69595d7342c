namespace ProxRepro.Imaging;

/// <summary>Where the light of a PSF lies, along (planes, rows, columns), in pixels.</summary>
/// <param name="Offset">The centroid, from the middle pixel.</param>
/// <param name="Spread">The standard deviation about the centroid.</param>
internal sealed record PsfMoments(double[] Offset, double[] Spread)
{
    /// <summary>Less than this can come from an even size, or a bead between pixels.</summary>
    public const double LeastOffset = 1.5;

    public static PsfMoments Of(NdArray psf)
    {
        int[] size = Extents(psf.Shape);
        double[] first = new double[3], second = new double[3];
        double sum = 0;
        var values = psf.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i];
            for (int axis = 2, rest = i; axis >= 0; rest /= size[axis--])
            {
                int at = (rest % size[axis]) - (size[axis] / 2);
                first[axis] += values[i] * at;
                second[axis] += values[i] * at * at;
            }
        }

        return new(
            [.. first.Select(moment => moment / sum)],
            [.. first.Zip(second, (a, b) => Math.Sqrt(Math.Max((b / sum) - (a * a / (sum * sum)), 0)))]);
    }

    public static int[] Extents(Shape shape) => [shape.Planes, shape.Rows, shape.Columns];

    /// <summary>
    /// A Gaussian spot covers 4πσ² by this measure. A trail covers far less, and has no natural centre.
    /// </summary>
    public static bool IsSpot(NdArray psf) =>
        1 / psf.Dot(psf) > 0.6 * 4 * Math.PI * Math.Pow(Of(psf).Spread[1..].Max(), 2);

    /// <summary>Centres a PSF that sums to 1 if asked, and otherwise warns if it is a spot off centre.</summary>
    public static NdArray Center(NdArray psf, bool isAsked, List<Finding> findings)
    {
        var (offset, spread) = Of(psf);
        int[] shift = [.. offset.Select(part => (int)Math.Round(part))];
        string place = $"{Math.Abs(shift[1])} pixels {(shift[1] < 0 ? "up" : "down")} and {Math.Abs(shift[2])} "
            + (shift[2] < 0 ? "left" : "right") + (shift[0] == 0 ? "" : $", and {Math.Abs(shift[0])} planes,");
        if (isAsked && shift.Any(part => part != 0))
        {
            findings.Add(new("Psf", $"The PSF lay {place} of its middle, and was centred."));
            int[] size = [.. Extents(psf.Shape).Zip(shift, (length, part) => length + (2 * Math.Abs(part)))];
            return Moved(psf, [.. shift.Select(part => Math.Abs(part) - part)], new Shape(size[^psf.Shape.Rank..]));
        }

        double distance = Math.Sqrt(offset.Sum(part => part * part));
        if (distance >= LeastOffset && (IsSpot(psf) || distance > 2 * spread[1..].Max()))
        {
            findings.Add(new(
                "Psf",
                $"The PSF lies {place} of its middle, so the result is shifted. Add -CenterPsf if that is not meant.",
                isWarning: true));
        }

        return psf;
    }

    /// <summary>Each element moved forwards along the three axes, wrapping round an array of the given shape.</summary>
    public static NdArray Moved(NdArray psf, int[] shift, Shape shape)
    {
        var (moved, from) = (new NdArray(shape), psf.Shape);
        for (int i = 0; i < psf.Length; i++)
        {
            moved[
                ((i / from.PlaneLength) + shift[0]) % shape.Planes,
                ((i / from.Columns % from.Rows) + shift[1]) % shape.Rows,
                ((i % from.Columns) + shift[2]) % shape.Columns] = psf[i];
        }

        return moved;
    }
}
