using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Reporting;

public class ClaimTests
{
    // Iterations to −40 and −60 dB for S, then for P. A negative count is a cap that was hit.
    [TestCase(100, 200, 50, 100, Verdict.Holds)]
    [TestCase(50, 100, 100, 200, Verdict.DoesNotHold)]
    [TestCase(100, 200, 98, 204, Verdict.TooCloseToCall)]
    [TestCase(100, 200, 100, 150, Verdict.Holds)]
    [TestCase(100, 200, 50, 400, Verdict.Mixed)]
    [TestCase(-5000, -5000, 900, -5000, Verdict.Holds)]
    [TestCase(-5000, -5000, -300, -300, Verdict.TooCloseToCall)]
    public void JudgesIterationsAtBothLevels(int s40, int s60, int p40, int p60, Verdict expected) => Assert.That(
        Claim.Among([Curve(Activation.Gradient, 1, s40, s60), Curve(Activation.Proximal, 1, p40, p60)])
            .Single().Iterations,
        Is.EqualTo(expected));

    [TestCase(1.0, Verdict.Holds)]
    [TestCase(1.8, Verdict.TooCloseToCall)]
    [TestCase(3.0, Verdict.DoesNotHold)]
    public void JudgesTimeApartFromIterations(double secondsPerIteration, Verdict expected)
    {
        var p = Curve(Activation.Proximal, secondsPerIteration, 50, 100);
        var claim = Claim.Among([Curve(Activation.Gradient, 1, 100, 200), p]).Single();
        Assert.That((claim.Iterations, claim.Time), Is.EqualTo((Verdict.Holds, expected)));
    }

    // S takes 100 and 200 s in each run, and the fastest run of P 50 and 100 s.
    [TestCase(80, 160, false)]
    [TestCase(95, 190, true)]
    [TestCase(50, 300, true)]
    public void NoticesARunThatGivesAnotherVerdict(double p40, double p60, bool disagree)
    {
        var s = Curve(Activation.Gradient, 1, 100, 200) with { RunSeconds = [[100, 200]] };
        var p = Curve(Activation.Proximal, 1, 50, 100) with { RunSeconds = [[p40, p60], [50, 100]] };
        var claim = Claim.Among([s, p]).Single();
        Assert.That((claim.Time, claim.RunsDisagree), Is.EqualTo((Verdict.Holds, disagree)));
    }

    [TestCase(3, 1, 1, Verdict.Mixed)]
    [TestCase(2, 3, 0, Verdict.Holds)]
    [TestCase(2, 2, 1, Verdict.TooCloseToCall)]
    public void AStudyIsMixedIfMostRunsAre(int mixed, int holds, int close, Verdict expected)
    {
        Verdict[] verdicts =
        [
            .. Enumerable.Repeat(Verdict.Mixed, mixed),
            .. Enumerable.Repeat(Verdict.Holds, holds),
            .. Enumerable.Repeat(Verdict.TooCloseToCall, close),
        ];
        var finding = new StudyFinding("ex", "2", "S", "P", false, "time", verdicts, [1], false);
        Assert.That(finding.Verdict, Is.EqualTo(expected));
    }

    [TestCase(3, 2, 0, Verdict.Holds)]
    [TestCase(2, 3, 0, Verdict.TooCloseToCall)]
    [TestCase(4, 0, 1, Verdict.TooCloseToCall)]
    [TestCase(0, 1, 4, Verdict.DoesNotHold)]
    public void AStudyNeedsAnUncontradictedMajority(int holds, int close, int fails, Verdict expected)
    {
        Verdict[] verdicts =
        [
            .. Enumerable.Repeat(Verdict.Holds, holds),
            .. Enumerable.Repeat(Verdict.TooCloseToCall, close),
            .. Enumerable.Repeat(Verdict.DoesNotHold, fails),
        ];
        var finding = new StudyFinding("ex", "2", "S", "P", false, "time", verdicts, [4, 1, 2, 8, 3], false);
        Assert.That((finding.Verdict, finding.Spread), Is.EqualTo((expected, "3.00 (1.00 to 8.00)")));
    }

    private static CurveResult Curve(Activation activation, double secondsPerIteration, params int[] iterations) => new(
        activation.ToString(), Algorithm.PrimalDual, activation, "", new Dictionary<string, IReadOnlyList<double>>(),
        [.. Claim.Levels.Zip(
            iterations, (level, n) => new Crossing(level, n > 0, Math.Abs(n), Math.Abs(n) * secondsPerIteration))]);
}
