namespace ProxRepro.Reporting;

/// <summary>The point to which distances are measured.</summary>
/// <param name="Point">The point.</param>
/// <param name="Method">The solver's account of how it was found.</param>
/// <param name="Iterations">How many iterations that took.</param>
/// <param name="Drift">How far the run moved in its last part, in decibels: a cautious estimate of the error.</param>
internal sealed record Limit(NdArray Point, string Method, int Iterations, double Drift)
{
    /// <summary>Plots stop at this level, so a limit never has to be more than 20 dB beyond it.</summary>
    public const double PlotFloor = -120;

    /// <summary>20 log₁₀ of a ratio of distances; an exact hit gives −300 instead of −∞.</summary>
    public static double Decibels(double ratio) => 20 * Math.Log10(Math.Max(ratio, 1e-15));
}
