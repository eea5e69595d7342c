namespace ProxRepro.Reporting;

/// <summary>The sentences with which a report opens.</summary>
internal static class Conclusion
{
    public static string Of(IEnumerable<Claim> claims)
    {
        Claim[] all = [.. claims];
        if (all.Length == 0)
        {
            return "No gradient curve was run beside its proximal counterpart, so there is no verdict.";
        }

        string Wins(Verdict verdict) =>
            $"fewer iterations in {Share(all.Count(claim => claim.Iterations == verdict), all.Length)} and less " +
            $"time in {Share(all.Count(claim => claim.Time == verdict), all.Length)}";

        int mixed = all.Sum(claim => new[] { claim.Iterations, claim.Time }.Count(verdict => verdict == Verdict.Mixed));
        int unsteady = all.Count(claim => claim.RunsDisagree);
        return $"Of {Counted(all.Length, "pair")} of curves, the one that uses proximity operators (P) needs " +
            $"{Wins(Verdict.Holds)}. The one that uses gradients (S) needs {Wins(Verdict.DoesNotHold)}" +
            (mixed > 0 ? $"; {Counted(mixed, "verdict")} {(mixed == 1 ? "is" : "are")} mixed" : "") +
            (unsteady > 0 ? $"; repeated runs disagree on {Counted(unsteady, "time verdict")}." : ".");
    }

    private static string Share(int count, int total) =>
        count == 0 ? "none" : count == total && total > 1 ? "all" : $"{count}";

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
