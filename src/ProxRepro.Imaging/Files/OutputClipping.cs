using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>Finds what writing values in an integer format would lose: their peaks, or all their detail.</summary>
internal sealed class OutputClipping(SampleFormat format)
{
    /// <summary>
    /// An 8-bit picture is for looking at, and may lose the overshoot at its highlights: up to these shares of its
    /// range at one pixel, and of its flux in all.
    /// </summary>
    private const double PictureOvershoot = 0.25, PictureFlux = 0.002;

    /// <summary>Deeper data is for measuring, and may lose no more than this many deviations of its noise.</summary>
    private const double MeasuredOvershoot = 3;

    /// <summary>Fractions that span fewer levels than this, as from 0 to 1, are ruined by rounding.</summary>
    private const double FewestLevels = 2;

    private double lost, flux, least = double.PositiveInfinity, most = double.NegativeInfinity;
    private long count;
    private bool hasFractions;

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (double value in format.IsInteger ? values : [])
        {
            if (!double.IsNaN(value))
            {
                double beyond = Math.Max(value - format.Maximum, format.Minimum - value);
                (count, lost) = beyond > 0.5 ? (count + 1, lost + beyond) : (count, lost);
                (flux, least, most) = (flux + Math.Abs(value), Math.Min(least, value), Math.Max(most, value));
                hasFractions |= !double.IsInteger(value);
            }
        }
    }

    /// <summary>What is lost and whether that matters, or null if nothing is.</summary>
    /// <param name="noise">The deviation of the noise; if it is not known, only gross losses matter.</param>
    /// <param name="isConverted">Whether the values came in another format, and so may be in other units.</param>
    public (string Message, bool IsWarning)? Find(double? noise, bool isConverted)
    {
        const string Remedy = "To keep them, write a .tif or .npy with `Format = SinglePrecision`.";
        if (isConverted && hasFractions && most - least < FewestLevels)
        {
            string range = Invariant($"from {least:G4} to {most:G4}");
            return ($"The values run {range}, and are rounded to {format} integers. {Remedy}", true);
        }

        double worst = Math.Max(most - format.Maximum, format.Minimum - least);
        bool matters = noise is not null && format.Bits > 8
            ? worst > MeasuredOvershoot * noise
            : worst > PictureOvershoot * format.Maximum || (noise is not null && lost > PictureFlux * flux);
        string loss =
            Invariant($"{count:N0} values are clipped to the {format} range, by {lost / flux:P2} of the flux");
        return count == 0 ? null : ($"{loss}. {Remedy}", matters);
    }
}
