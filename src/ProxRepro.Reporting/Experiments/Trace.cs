namespace ProxRepro.Reporting;

/// <summary>What was measured along one run of a curve. Entry n of each list belongs to iterate n.</summary>
internal sealed class Trace(Curve curve)
{
    public Curve Curve => curve;

    /// <summary>The solver's account of what it ran.</summary>
    public string Method { get; set; } = "";

    /// <summary>20 log₁₀(‖xₙ − x‖ / ‖x₀ − x‖).</summary>
    public List<double> Distances { get; } = [];

    /// <summary>10 log₁₀((φ(xₙ) − φ(x)) / (φ(x₀) − φ(x))).</summary>
    public List<double> Costs { get; } = [];

    public List<double> Seconds { get; } = [];

    public List<(double X, double Y)> Orbit { get; } = [];

    public NdArray? Snapshot { get; set; }

    /// <summary>All the timed runs, of which this one was the fastest.</summary>
    public IReadOnlyList<Trace> Runs { get; set; } = [];

    /// <summary>When the distance first fell to a level, or how long it was run without doing so.</summary>
    public Crossing Crossing(double decibels)
    {
        int first = Distances.FindIndex(distance => distance <= decibels);
        int row = first < 0 ? Distances.Count - 1 : first;
        bool diverged = !double.IsFinite(Distances[row]);
        return new Crossing(decibels, first >= 0, row, diverged ? double.PositiveInfinity : Seconds[row]);
    }
}
