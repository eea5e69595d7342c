namespace ProxRepro.Reporting;

/// <summary>One claim, in one measure and with one choice of steps, over the runs of a study.</summary>
/// <param name="Experiment">The experiment's name.</param>
/// <param name="Size">The extents of its unknown.</param>
/// <param name="Gradient">The name of the S curve.</param>
/// <param name="Proximal">The name of the P curve.</param>
/// <param name="Tuned">Whether the steps were tuned, or were those that the experiment states.</param>
/// <param name="Measure">"iterations" or "time".</param>
/// <param name="Verdicts">The verdict of each run.</param>
/// <param name="Ratios">Each run's cost of S over that of P, to −60 dB or to the cap; above 1 favours P.</param>
/// <param name="Capped">Whether a curve of some run missed −60 dB, which makes that ratio only a bound.</param>
public sealed record StudyFinding(
    string Experiment,
    string Size,
    string Gradient,
    string Proximal,
    bool Tuned,
    string Measure,
    IReadOnlyList<Verdict> Verdicts,
    IReadOnlyList<double> Ratios,
    bool Capped)
{
    /// <summary>The verdict of more than half the runs, unless it holds in one run and does not in another.</summary>
    public Verdict Verdict => Verdicts.Contains(Verdict.Holds) && Verdicts.Contains(Verdict.DoesNotHold)
        ? Verdict.TooCloseToCall
        : Verdicts.FirstOrDefault(
            verdict => 2 * Verdicts.Count(other => other == verdict) > Verdicts.Count, Verdict.TooCloseToCall);

    /// <summary>The median ratio and its range.</summary>
    public string Spread => FormattableString.Invariant(
        $"{Median(Ratios):F2} ({Ratios.Min():F2} to {Ratios.Max():F2}){(Capped ? " *" : "")}");

    internal static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>Groups the claims of many runs.</summary>
    internal static StudyFinding[] Among(IEnumerable<ExperimentResult> results) =>
    [
        .. from result in results
           from claim in result.Claims
           let s = result.Curves.Single(curve => curve.Name == claim.Gradient).Crossings[^1]
           let p = result.Curves.Single(curve => curve.Name == claim.Proximal).Crossings[^1]
           from sample in new (string Measure, Verdict Verdict, double Ratio)[]
           {
               ("iterations", claim.Iterations, (double)s.Iterations / p.Iterations),
               ("time", claim.Time, s.Seconds / p.Seconds),
           }
           group (sample.Verdict, sample.Ratio, Capped: !s.Reached || !p.Reached)
           by (result.Name, result.Size, claim.Gradient, claim.Proximal, result.Tuned, sample.Measure)
           into runs
           let key = runs.Key
           select new StudyFinding(
               key.Name, key.Size, key.Gradient, key.Proximal, key.Tuned, key.Measure,
               runs.Select(run => run.Verdict).ToArray(), runs.Select(run => run.Ratio).ToArray(),
               runs.Any(run => run.Capped)),
    ];
}
