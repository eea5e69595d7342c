using System.Globalization;
using System.Text.Json.Serialization;

namespace ProxRepro.Reporting;

/// <summary>What one curve did.</summary>
/// <param name="Name">The curve's name.</param>
/// <param name="Algorithm">Its algorithm.</param>
/// <param name="Activation">Its activation.</param>
/// <param name="Method">The solver's account of what it ran.</param>
/// <param name="Steps">The steps that were stated or tuned, at the first iteration.</param>
/// <param name="Crossings">When it reached −40 dB and −60 dB.</param>
/// <param name="RepeatableRows">How many rows are the same on every machine; null for all.</param>
public sealed record CurveResult(
    string Name,
    Algorithm Algorithm,
    Activation Activation,
    string Method,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Steps,
    IReadOnlyList<Crossing> Crossings,
    int? RepeatableRows = null)
{
    /// <summary>For each timed run, its seconds to each level. Format 1 did not record them.</summary>
    [JsonInclude]
    internal IReadOnlyList<IReadOnlyList<double>> RunSeconds { get; init; } = [];

    internal IEnumerable<IEnumerable<Crossing>> Runs =>
        RunSeconds.Select(run => Crossings.Zip(run, (crossing, seconds) => crossing with { Seconds = seconds }));

    /// <summary>The curve's name.</summary>
    public override string ToString() => Name;

    internal static CurveResult Of(Trace trace)
    {
        var curve = trace.Curve;
        var steps = curve.Steps ?? new Steps();
        Dictionary<string, IEnumerable<Schedule?>?> schedules = new()
        {
            ["gamma"] = [steps.Gamma],
            ["tau"] = [steps.Tau],
            ["sigma"] = steps.Sigma,
            ["mu"] = steps.Mu,
            ["lambda"] = [steps.Lambda],
            ["alpha"] = steps.Alpha is { } alpha ? [alpha] : [],
        };
        var values = schedules.Where(pair => pair.Value?.Any(schedule => schedule is not null) == true).ToDictionary(
            pair => pair.Key, IReadOnlyList<double> (pair) => pair.Value!.Select(schedule => schedule![0]).ToArray());
        return new CurveResult(
            curve.Name, curve.Algorithm, curve.Activation, trace.Method, values,
            Claim.Levels.Select(trace.Crossing).ToArray(), curve.RepeatableRows)
        {
            RunSeconds = trace.Runs
                .Select(run => Claim.Levels.Select(level => run.Crossing(level).Seconds).ToArray()).ToArray(),
        };
    }
}

/// <summary>When a curve's distance to the limit first fell to a level.</summary>
/// <param name="Decibels">The level.</param>
/// <param name="Reached">False if the run ended first; the other two values are then lower bounds.</param>
/// <param name="Iterations">The iterations taken.</param>
/// <param name="Seconds">The algorithm's own time, with its set-up; infinite if the curve diverged.</param>
public sealed record Crossing(double Decibels, bool Reached, int Iterations, double Seconds)
{
    internal string IterationsText => Bound + Iterations;

    // Three significant digits, never with an exponent.
    internal string SecondsText => double.IsInfinity(Seconds) ? "diverged" : Bound + Seconds.ToString(
        $"F{Math.Clamp(2 - Math.Floor(Math.Log10(Seconds)), 0, 9)}", CultureInfo.InvariantCulture);

    private string Bound => Reached ? "" : "> ";

    /// <summary>The iterations and the seconds.</summary>
    public override string ToString() =>
        double.IsInfinity(Seconds) ? SecondsText : $"{IterationsText} in {SecondsText} s";
}
