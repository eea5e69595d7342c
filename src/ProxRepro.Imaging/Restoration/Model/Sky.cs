namespace ProxRepro.Imaging;

/// <summary>
/// The dark, empty background of stars, beads or cells. The errors at those are so much larger than the sky's that the
/// weight of least total error, and the solver's own stopping test, would leave the sky noisy and rippled.
/// </summary>
/// <param name="Level">Its value.</param>
/// <param name="Deviation">That of its noise.</param>
/// <param name="IsDeep">Whether the brightest light is so far above that noise that ripples fade slowly.</param>
internal sealed record Sky(double Level, double Deviation, bool IsDeep)
{
    /// <summary>The iteration of the first look. Each later one comes after half as many iterations again.</summary>
    private const int FirstLook = 20;

    /// <summary>
    /// In deviations: the sky is at rest if it moved less than this between looks, in root mean square.
    /// </summary>
    private const double MostMovement = 0.5;

    /// <summary>
    /// A pixel's move counts up to this many deviations, so that faint stars in the sky do not decide.
    /// </summary>
    private const double LargestCountedMove = 4;

    /// <summary>Stops a solve once the sky is at rest.</summary>
    public IterationObserver UntilAtRest(View view, PaddedGrid grid)
    {
        var isSky = new NdArray(view.Data.Shape, [.. view.Data.ToArray().Select(y => y < Level + Deviation ? 1 : 0)]);
        isSky = grid.Pad(isSky);
        var before = new double[isSky.Length];
        int due = FirstLook;
        return (iteration, _, point) =>
        {
            if (iteration < due)
            {
                return true;
            }

            double squares = 0;
            for (int i = 0; i < before.Length; i++)
            {
                double move = Math.Min(Math.Abs(point[i] - before[i]) / Deviation, LargestCountedMove);
                squares += isSky[i] * move * move;
            }

            point.CopyTo(before);
            due += due / 2;
            return iteration == FirstLook || squares > isSky.Sum() * MostMovement * MostMovement;
        };
    }
}
