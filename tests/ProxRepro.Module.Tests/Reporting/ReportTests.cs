using System.Net;
using ProxRepro.Module.Tests.Shipping;
using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Reporting;

public class ReportTests
{
    private ModuleSession session = null!;
    private string folder = "";

    // Release 1.0.0 wrote this record. In it, each side of the KT pair is first to one level.
    [SetUp]
    public void CopyARecordOfFormatOne()
    {
        session = new ModuleSession();
        folder = Directory.CreateDirectory(Path.Combine(session.Folder, "figures", "ex2")).FullName;
        File.Copy(
            Path.Combine(Shipped.Root, "tests", "ProxRepro.Module.Tests", "Reporting", "Fixtures", "run-format-1.json"),
            Path.Combine(folder, "run.json"));
    }

    [TearDown]
    public void Close() => session.Dispose();

    [Test]
    public void FormatOneOpensWholeAndShowsItsMixedPair()
    {
        var result = ExperimentResult.Read(folder);
        Assert.That(result.Claims, Is.EqualTo(
        [
            new Claim("FBF_Expl", "FBF_Imp", Verdict.Holds, Verdict.Holds),
            new Claim("KT_Expl", "KT_Imp", Verdict.Mixed, Verdict.Holds),
        ]));
        Assert.That((result.Curves.Count, result.Panels.Count, result.Files.Count), Is.EqualTo((4, 4, 14)));
        Assert.That(result.Curves[^1].Crossings[^1], Is.EqualTo(new Crossing(-60, true, 1349, 1.839983739)));
    }

    [Test]
    public void TheReportOpensWithItsConclusionAndNamesTheFftBesideTheTimeVerdicts()
    {
        ExperimentReport.Write(session.Folder);
        Assert.That(Text("report.html"), Does.Contain(
                "</h1><p class=\"conclusion\">Of 2 pairs of curves, the one that uses proximity operators (P) needs " +
                "fewer iterations in 1 and less time in all. The one that uses gradients (S) needs fewer iterations " +
                "in none and less time in none; 1 verdict is mixed.</p>")
            .And.Contain(">mixed</td>").And.Contain(">holds</td><td>fftw-3.3.10-sse2-avx</td>").And.Not.Contain("†"));

        session.Run("Export-ProxStudy . -OutputPath .");
        Assert.That(Text("study.html"), Does.Contain("</h1><p class=\"conclusion\">With the stated steps. Of 2 pairs")
            .And.Contain(">mixed</td>").And.Contain("<td>fftw-3.3.10-sse2-avx</td>"));
    }

    [Test]
    public void AVerdictWhoseRunsDisagreeIsMarked()
    {
        var result = ExperimentResult.Read(folder);
        CurveResult[] curves = [.. result.Curves.Select(curve => curve with
        {
            RunSeconds = [[.. curve.Crossings.Select(crossing => crossing.Seconds * (curve.Name == "KT_Imp" ? 9 : 1))]],
        })];
        VersionedJson.Write(
            Path.Combine(folder, "run.json"), result with { Curves = curves, Claims = Claim.Among(curves) });
        ExperimentReport.Write(session.Folder);
        Assert.That(Text("report.html").Split(">holds †</td>"), Has.Length.EqualTo(2));
        Assert.That(Text("report.html"), Does.Contain("disagree on 1 time verdict.").And.Contain("† Repeated runs"));
    }

    [Test]
    public void EveryTimedRunIsRecorded()
    {
        var result = session.Run<ExperimentResult>("Invoke-ProxExperiment fig1 -Curve proximal -Runs 2");
        var curve = ExperimentResult.Read(result.Folder).Curves.Single();
        Assert.That(curve.RunSeconds, Has.Count.InRange(1, 2));
        Assert.That(curve.RunSeconds, Has.Some.EqualTo(curve.Crossings.Select(crossing => crossing.Seconds)));
    }

    private string Text(string page) =>
        WebUtility.HtmlDecode(File.ReadAllText(Path.Combine(session.Folder, page))).Replace("\n", "");
}
