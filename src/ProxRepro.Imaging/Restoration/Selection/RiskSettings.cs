namespace ProxRepro.Imaging;

/// <summary>Which error a <see cref="RiskEstimate"/> measures, and how long it solves.</summary>
/// <param name="Damping">The squared gain of the blur below which errors count less and less.</param>
internal sealed record RiskSettings(double Damping)
{
    /// <summary>
    /// Whether errors are divided by the root of the local relative deviation. That is halfway between the plain error
    /// and the error in units of the local noise.
    /// </summary>
    public bool FavorsDarkParts { get; init; }

    /// <summary>
    /// If set, each trial takes this many iterations from the data. Otherwise it goes on from the last trial's
    /// solution, until it meets its tolerance.
    /// </summary>
    public int? ColdIterations { get; init; }
}
