namespace ProxRepro.Reporting;

/// <summary>The judgement of a claim.</summary>
public enum Verdict
{
    /// <summary>Neither side is clearly ahead, or each is ahead at one level.</summary>
    TooCloseToCall,

    /// <summary>P is clearly ahead at one level at least, and behind at none.</summary>
    Holds,

    /// <summary>S is clearly ahead at one level at least, and behind at none.</summary>
    DoesNotHold,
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

    internal static IReadOnlyList<double> Levels { get; } = [-40, -60];

    /// <summary>The pair and its two verdicts.</summary>
    public override string ToString() =>
        $"{Proximal} beats {Gradient}: {Words(Iterations)} in iterations, {Words(Time)} in time";

    internal static string Words(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.DoesNotHold => "does not hold",
        _ => "too close to call",
    };

    /// <summary>Pairs each S curve with the P curves of its algorithm's fully proximal counterpart.</summary>
    internal static Claim[] Among(IReadOnlyList<CurveResult> curves) =>
    [
        .. from s in curves
           where s.Activation == Activation.Gradient
           from p in curves
           where p.Activation is Activation.Proximal or Activation.Split && AreCounterparts(s.Algorithm, p.Algorithm)
           select new Claim(
               s.Name,
               p.Name,
               Judge(s, p, crossing => crossing.Iterations, IterationMargin),
               Judge(s, p, crossing => crossing.Seconds, TimeMargin)),
    ];

    private static bool AreCounterparts(Algorithm gradient, Algorithm proximal) =>
        gradient is Algorithm.ForwardBackward or Algorithm.InertialForwardBackward
            ? proximal is Algorithm.DouglasRachford or Algorithm.ProximalPoint
            : proximal == gradient;

    private static Verdict Judge(CurveResult s, CurveResult p, Func<Crossing, double> cost, double margin)
    {
        // The cost of a level that was not reached is a lower bound: enough to lose, never to win.
        bool Leads(CurveResult one, CurveResult other) => one.Crossings.Zip(other.Crossings)
            .Any(pair => pair.First.Reached && margin * cost(pair.First) < cost(pair.Second));

        return (Leads(p, s), Leads(s, p)) switch
        {
            (true, false) => Verdict.Holds,
            (false, true) => Verdict.DoesNotHold,
            _ => Verdict.TooCloseToCall,
        };
    }
}
