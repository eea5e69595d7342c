namespace ProxRepro.Reporting;

/// <summary>The judgement of a claim.</summary>
public enum Verdict
{
    /// <summary>Neither side is clearly ahead at any level.</summary>
    TooCloseToCall,

    /// <summary>P is clearly ahead at one level at least, and behind at none.</summary>
    Holds,

    /// <summary>S is clearly ahead at one level at least, and behind at none.</summary>
    DoesNotHold,

    /// <summary>Each side is clearly ahead at one level.</summary>
    Mixed,
}

/// <summary>The claim that a fully proximal curve (P) reaches −40 and −60 dB before a gradient curve (S).</summary>
/// <param name="Gradient">The name of the S curve.</param>
/// <param name="Proximal">The name of the P curve.</param>
/// <param name="Iterations">The verdict in iterations, where a lead must exceed 5% to count.</param>
/// <param name="Time">The verdict in seconds, where a lead must exceed 20% to count.</param>
public sealed record Claim(string Gradient, string Proximal, Verdict Iterations, Verdict Time)
{
    internal const double IterationMargin = 1.05;
    internal const double TimeMargin = 1.2;

    /// <summary>Whether some timed run of S and some run of P give another verdict than the fastest two.</summary>
    public bool RunsDisagree { get; init; }

    internal static IReadOnlyList<double> Levels { get; } = [-40, -60];

    /// <summary>The pair and its two verdicts.</summary>
    public override string ToString() =>
        $"{Proximal} beats {Gradient}: {Words(Iterations)} in iterations, {Words(Time)} in time" +
        (RunsDisagree ? " (repeated runs disagree)" : "");

    internal static string Words(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.DoesNotHold => "does not hold",
        Verdict.Mixed => "mixed",
        _ => "too close to call",
    };

    /// <summary>Pairs each S curve with the P curves of its algorithm's fully proximal counterpart.</summary>
    internal static Claim[] Among(IReadOnlyList<CurveResult> curves) =>
    [
        .. from s in curves
           where s.Activation == Activation.Gradient
           from p in curves
           where p.Activation is Activation.Proximal or Activation.Split && AreCounterparts(s.Algorithm, p.Algorithm)
           select Between(s, p),
    ];

    /// <summary>The claim of a format 1 record, which called a mixed verdict too close to call.</summary>
    internal Claim WithMixedVerdicts(IReadOnlyList<CurveResult> curves) =>
        Among(curves).FirstOrDefault(claim => (claim.Gradient, claim.Proximal) == (Gradient, Proximal)) is { } judged
            ? this with
            {
                Iterations = judged.Iterations == Verdict.Mixed ? Verdict.Mixed : Iterations,
                Time = judged.Time == Verdict.Mixed ? Verdict.Mixed : Time,
            }
            : this;

    private static Claim Between(CurveResult s, CurveResult p)
    {
        static Verdict InTime(IEnumerable<Crossing> s, IEnumerable<Crossing> p) =>
            Judge(s, p, crossing => crossing.Seconds, TimeMargin);

        var iterations = Judge(s.Crossings, p.Crossings, crossing => crossing.Iterations, IterationMargin);
        var time = InTime(s.Crossings, p.Crossings);
        return new Claim(s.Name, p.Name, iterations, time)
        {
            RunsDisagree = s.Runs.Any(one => p.Runs.Any(other => InTime(one, other) != time)),
        };
    }

    private static bool AreCounterparts(Algorithm gradient, Algorithm proximal) =>
        gradient is Algorithm.ForwardBackward or Algorithm.InertialForwardBackward
            ? proximal is Algorithm.DouglasRachford or Algorithm.ProximalPoint
            : proximal == gradient;

    private static Verdict Judge(
        IEnumerable<Crossing> s, IEnumerable<Crossing> p, Func<Crossing, double> cost, double margin)
    {
        // The cost of a level that was not reached is a lower bound: enough to lose, never to win.
        bool Leads(IEnumerable<Crossing> one, IEnumerable<Crossing> other) => one.Zip(other)
            .Any(pair => pair.First.Reached && margin * cost(pair.First) < cost(pair.Second));

        return (Leads(p, s), Leads(s, p)) switch
        {
            (true, false) => Verdict.Holds,
            (false, true) => Verdict.DoesNotHold,
            (true, true) => Verdict.Mixed,
            _ => Verdict.TooCloseToCall,
        };
    }
}
