using System.Management.Automation;
using System.Text.Json.Nodes;
using ProxRepro.Imaging;
using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Experiments;

public class InvokeProxExperimentTests
{
    private const string Quick = "Invoke-ProxExperiment ex1 -Image small.png -Iterations 50 -Runs 1";

    // Any point of the line x + y = 2 solves it, and the two curves end at different ones.
    private const string OwnScript = """
        $problem = New-ProxProblem 2 -Constraint (New-ProxSet -Box 0, 5) |
            Add-ProxTerm (New-ProxFunction -SquaredError 2) (New-ProxOperator -Matrix (, (1, 1)))
        New-ProxExperiment $problem -Start 5, 4 -Iterations 40 -Curve @(
            New-ProxCurve S -Algorithm PrimalDual -Activation Gradient -Tau 0.49
            New-ProxCurve P -Algorithm PrimalDual -Activation Split -Tau 0.3 -Sigma 1
        )
        """;

    private ModuleSession session = null!;

    [SetUp]
    public void Open() => session = SmallImage.NewSession();

    [TearDown]
    public void Close() => session.Dispose();

    [Test]
    public void WritesTheDocumentedFolder()
    {
        var result = session.Run<ExperimentResult>(Quick);
        string[] expected =
        [
            "dist_log.csv", "dist_log.txt", "dist_time_log.csv", "dist_time_log.txt", "dist.svg", "dist_time.svg",
            "cost_log.csv", "cost_log.txt", "cost_time_log.csv", "cost_time_log.txt", "cost.svg", "cost_time.svg",
            "original.png", "y.png", "limit.png", "FB-50.png", "CD-50.png", "DR-50.png", "run.json",
            "arrays/original.npy", "arrays/y.npy", "arrays/limit.npy",
        ];
        Assert.That(
            Directory.GetFiles(result.Folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(result.Folder, file).Replace('\\', '/')),
            Is.EquivalentTo(expected));
        Assert.That(Text("dist_log.csv"), Does.StartWith("n,FB,CD,DR\n0,0,0,0\n1,"));
        Assert.That(Text("dist_time_log.txt"), Does.StartWith("time_FB FB time_CD CD time_DR DR\n"));
        Assert.That(Text("cost_log.txt"), Is.EqualTo(Text("cost_log.csv").Replace(',', ' ')));

        var record = JsonNode.Parse(Text("run.json"))!;
        Assert.That(((int)record["format"]!, (int)record["parameters"]!["seed"]!), Is.EqualTo((2, 1)));
        Assert.That((string)record["environment"]!["fft"]!, Is.EqualTo(Fourier.Backend));
        Assert.That((double)record["curves"]![2]!["steps"]!["gamma"]![0]!, Is.EqualTo(30));
        Assert.That(
            (string)record["inputs"]!["image file"]!,
            Is.EqualTo(session.Run<string>("(Get-FileHash small.png).Hash")).IgnoreCase);
    }

    [Test]
    public void TheReportStandsAloneAndClosesWithTheDepartures()
    {
        string html = File.ReadAllText(session.Run<ExperimentResult>(Quick).Report);
        Assert.That(html.Split("src=\"data:image/"), Has.Length.EqualTo(1 + 4 + 6));
        Assert.That(html, Does.Contain("PSNR").And.Not.Match("http|<script|<link"));
        Assert.That(html[html.LastIndexOf("<h2>", StringComparison.Ordinal)..], Does.Contain("Lipschitz"));
    }

    [Test]
    public void TheOutputIsTheSameUnderAnyCulture()
    {
        session.Run(Quick);
        string[] files = ["dist_log.csv", "cost_log.txt", "dist.svg"];
        string[] invariant = [.. files.Select(Text)];
        var result = session.Run<ExperimentResult>($"[cultureinfo]::CurrentCulture = 'sv-SE'; {Quick}");
        Assert.That(files.Select(Text), Is.EqualTo(invariant));
        Assert.That(File.ReadAllText(result.Report), Does.Not.Match(@"\d,\d"));
    }

    [Test]
    public void AnotherSeedGivesOtherDataThatIsNotCompared()
    {
        const string Run = "Invoke-ProxExperiment ex2 -Image small.png -Curve FB_Imp -Iterations 5";
        string Hash(int seed) => session.Run<ExperimentResult>($"{Run} -Seed {seed}").Inputs["y1"];
        Assert.That(Hash(1), Is.Not.EqualTo(Hash(2)));
        Assert.That(session.Fail("Test-ProxResult out"), Does.Contain("seed 2"));
        Assert.That(session.Fail($"{Run} | Test-ProxResult"), Does.Contain("another image"));
    }

    [Test]
    public void AutoRunsAloneOrBesideTheOtherCurvesInPlotsOfItsOwn()
    {
        session.Run($"{Quick} -Curve Auto, *");
        Assert.That(Text("dist_log.csv"), Does.StartWith("n,FB,CD,DR,Auto\n"));
        Assert.That(Text("auto_time.svg"), Does.Contain("Auto:").And.Contain("DR:"));
        Assert.That(Text("dist_time.svg"), Does.Not.Contain("Auto:"));
        session.Run($"{Quick} -Curve Auto");
        Assert.That(Text("dist_time_log.csv"), Does.StartWith("time_Auto,Auto\n"));
    }

    [Test]
    public void ARerunRemovesItsOwnStaleFilesAndNoOthers()
    {
        session.Run($"{Quick}; 'mine' > out/figures/ex1/notes.txt; {Quick} -Curve DR");
        Assert.That(session.Run<bool>("Test-Path out/figures/ex1/FB-50.png"), Is.False);
        Assert.That(Text("notes.txt"), Does.StartWith("mine"));
        Assert.That(
            session.Fail("Invoke-ProxExperiment ex1 -Image out/figures/ex1/y.png"), Does.Contain("Move it"));
    }

    [Test]
    public void AColourImageOfAnotherRangeIsConverted()
    {
        var grey = ImageFile.Read(Path.Combine(session.Folder, "small.png"));
        double[] plane = (grey * 257).ToArray();
        var colour = new NdArray(new Shape(3, 35, 41), [.. plane, .. plane, .. plane]);
        ImageFile.Write(Path.Combine(session.Folder, "deep.npy"), colour);
        var result = session.Run<ExperimentResult>("Invoke-ProxExperiment ex1 -Image deep.npy -Curve DR -Iterations 5");
        Assert.That(session.Shell.Streams.Warning.Select(warning => warning.Message), Has.Some.Contain("converted"));
        Assert.That(
            ImageFile.Read(Path.Combine(result.Folder, "arrays", "original.npy")).ToArray(),
            Is.EqualTo((grey * (255 / grey.ToArray().Max())).ToArray()).Within(1e-9));
    }

    [Test]
    public void RunsAScriptByPathAndKeepsItsTextAsText()
    {
        File.WriteAllText(
            Path.Combine(session.Folder, "my [é] test.ps1"), $"<#\n.SYNOPSIS\n<b>bold</b> & co\n#>\n\n{OwnScript}");
        var result = session.Run<ExperimentResult>("Get-ChildItem *.ps1 | Invoke-ProxExperiment -OutputPath 'a [b]'");
        Assert.That(result.Name, Is.EqualTo("my [é] test"));
        Assert.That(
            File.ReadAllText(result.Report),
            Does.Contain("&lt;b&gt;bold&lt;/b&gt; &amp; co").And.Not.Contain("Departures"));
    }

    [Test]
    public void OwnLimitServesAProblemWithManySolutions()
    {
        File.WriteAllText(Path.Combine(session.Folder, "many.ps1"), OwnScript);
        IEnumerable<bool> Reached(string option) => session
            .Run<ExperimentResult>($"Invoke-ProxExperiment many.ps1 {option}").Curves
            .Select(curve => curve.Crossings[^1].Reached);
        Assert.That(Reached(""), Has.Some.False);
        Assert.That(Reached("-OwnLimit"), Has.All.True);
    }

    [Test]
    public void ACurveThatDivergesLosesAndDoesNotSpoilTheRun()
    {
        var result = session.Run<ExperimentResult>("""
            Set-Content wild.ps1 {
                $problem = New-ProxProblem 2 | Add-ProxTerm (New-ProxFunction -SquaredError 1, 2)
                New-ProxExperiment $problem -Iterations 900 -Curve @(
                    New-ProxCurve S -Algorithm ForwardBackward -Activation Gradient -Gamma 5 -AllowUnsafeSteps
                    New-ProxCurve P -Algorithm DouglasRachford -Activation Proximal
                )
            }.ToString()
            Invoke-ProxExperiment wild.ps1
            """);
        Assert.That(result.Claims.Single(), Is.EqualTo(new Claim("S", "P", Verdict.Holds, Verdict.Holds)));
        Assert.That(File.ReadLines(Path.Combine(result.Folder, "dist_log.csv")).Last(), Does.StartWith("900,nan,-"));
    }

    [TestCase("Invoke-ProxExperiment ex9", "Choose from fig1, ex1, ex2, ex3, ex4")]
    [TestCase("Invoke-ProxExperiment missing.ps1", "no script")]
    [TestCase("Invoke-ProxExperiment ex1 -Curve KT_Imp", "Choose from FB, CD, DR and Auto")]
    [TestCase("Invoke-ProxExperiment ex1 -Image missing.png", "missing.png")]
    [TestCase("Invoke-ProxExperiment fig1 -Tune -OwnLimit", "Leave out -Tune or -OwnLimit")]
    [TestCase("'1' > a.ps1; Invoke-ProxExperiment a.ps1", "New-ProxExperiment")]
    [TestCase("'', 'throw \"oops\"' > a.ps1; Invoke-ProxExperiment a.ps1", "a.ps1, line 2: oops")]
    [TestCase("New-ProxExperiment (New-ProxProblem 2) -Curve (New-ProxCurve ../a)", "cannot name this curve")]
    [TestCase("Test-ProxResult nowhere", "holds no results")]
    [TestCase("Invoke-ProxExperiment fig1 -Curve Auto | Test-ProxResult", "not Auto alone")]
    public void BadInputNamesTheCause(string script, string message) =>
        Assert.That(session.Fail(script), Does.Contain(message));

    [Test]
    public void ShowsProgressAndStopsOnCtrlCWithoutWriting()
    {
        var shell = session.Shell.AddScript("Invoke-ProxExperiment ex1 -Image small.png -Iterations 1000000000");
        shell.Streams.Progress.DataAdded += (_, _) => shell.BeginStop(null, null);
        Assert.That(() => shell.EndInvoke(shell.BeginInvoke()), Throws.InstanceOf<PipelineStoppedException>());
        Assert.That(shell.Streams.Progress[0].Activity, Is.EqualTo("ex1"));
        Assert.That(Directory.GetFiles(session.Folder, "*", SearchOption.AllDirectories), Has.Length.EqualTo(1));
    }

    [TestCase("Invoke-ProxExperiment e", "ex1 ex2 ex3 ex4")]
    [TestCase("Invoke-ProxExperiment ex1 -Curve ", "FB CD DR Auto")]
    public void CompletesNames(string line, string expected) => Assert.That(
        CommandCompletion.CompleteInput(line, line.Length, null, session.Shell).CompletionMatches
            .Select(match => match.CompletionText),
        Is.EqualTo(expected.Split(' ')));

    [Test]
    public void AStudyGathersSeedsWithStatedAndTunedSteps()
    {
        StudyFinding[] findings = [.. session.Run("""
            $common = @{ Image = 'small.png'; Curve = 'FB_*'; Iterations = 10; MaxIterations = 3000; Runs = 1 }
            1, 2 | ForEach-Object {
                Invoke-ProxExperiment ex4 @common -Seed $_ -OutputPath stated/$_
                Invoke-ProxExperiment ex4 @common -Seed $_ -OutputPath tuned/$_ -Trials 6
            } | Export-ProxStudy
            """).Select(finding => (StudyFinding)finding.BaseObject)];
        Assert.That(
            findings.Select(finding => $"{finding.Tuned} {finding.Measure} {finding.Ratios.Count}"),
            Is.EqualTo("False iterations 2,False time 2,True iterations 2,True time 2".Split(',')));
        Assert.That(session.Run<int>("(Import-Csv out/study.csv).Count"), Is.EqualTo(4 * 2 * 2));
        Assert.That(session.Run<string>("Get-Content out/study.html -Raw"), Does.Contain(findings[2].Spread));
    }

    private string Text(string file) => File.ReadAllText(Path.Combine(session.Folder, "out", "figures", "ex1", file));
}
