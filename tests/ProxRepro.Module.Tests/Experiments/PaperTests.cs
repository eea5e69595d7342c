using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Experiments;

public class PaperTests
{
    // The coordinates of the points x₁, x₂, ... in the LaTeX source of the paper's Figure 1.
    private static readonly (string Method, (double, double)[] Points)[] Printed =
    [
        ("steepest", [(1.5, 4.7), (3.6825, 1.1225), (0.837938, 2.885937), (2.262202, 0.623802), (0.462966, 1.773686),
            (1.390991, 0.342415)]),
        ("inertial", [(3.5, 3.5), (3.0625, 3.0625), (2.584223, 2.584223), (2.094132, 2.094132), (1.618308, 1.618308),
            (1.178447, 1.178447)]),
        ("proximal", [(0.860606, 0.739394), (0.161837, 0.158163)]),
    ];

    [Test]
    public void FigureOneGivesTheFourteenPrintedIterates()
    {
        using var session = new ModuleSession();
        session.Run("Invoke-ProxExperiment fig1");
        foreach (var (method, points) in Printed)
        {
            double[] coordinates = [.. session.Run($$"""
                Import-Csv out/figures/fig1/orbits.csv | Where-Object { $_.method -eq '{{method}}' -and $_.n -gt 0 } |
                    Select-Object -First {{points.Length}} | ForEach-Object { [double] $_.xi1; [double] $_.xi2 }
                """).Select(value => (double)value.BaseObject)];
            Assert.That(
                coordinates, Is.EqualTo(points.SelectMany(point => new[] { point.Item1, point.Item2 })).Within(1e-6));
        }
    }

    [TestCase("fig1", 3 * 2 * 7)]
    [TestCase("ex1", 3 * (501 + 101))]
    [TestCase("ex2", 6 * 161)]
    [TestCase("ex3", (4 * 901) + (2 * 30))]
    [TestCase("ex4", 6 * 371)]
    public void EveryPlottedRowMatchesTheExpectedResults(string name, int values)
    {
        using var session = new ModuleSession();
        var check = session.Run<ResultCheck>(
            $"Invoke-ProxExperiment {name} -MaxIterations 1 -Runs 1 -WarningAction Stop | Test-ProxResult");
        Assert.That((check.Passed, check.Values), Is.EqualTo((true, values)));
    }

    [Test]
    public void AStepThatIsOffByOnePercentFailsTheComparison()
    {
        using var session = new ModuleSession();
        File.Copy(SmallImage.Camera, Path.Combine(session.Folder, "camera.png"));
        var (output, errors) = session.TryRun("""
            (Get-Content -LiteralPath (Get-ProxExperiment ex2).Path).Replace('-Gamma 0.25', '-Gamma 0.2525') > ex2.ps1
            Invoke-ProxExperiment ./ex2.ps1 -Image camera.png -Curve KT_* -Iterations 20 | Test-ProxResult
            """);
        Assert.That(((ResultCheck)output.Single().BaseObject).Passed, Is.False);
        Assert.That(errors.Single().ToString(), Does.Match(@"curve KT_Imp, row \d+: expected -[\d.]+, got -[\d.]+$"));
    }

    [Test]
    public void EveryAlgorithmConvergesToTheSamePoint([Values("ex1", "ex2", "ex3", "ex4")] string name)
    {
        using var session = SmallImage.NewSession();
        var result = session.Run<ExperimentResult>(
            $"Invoke-ProxExperiment {name} -Image small.png -Seed 5 -Iterations 10 -MaxIterations 200000 -Runs 1");
        Assert.That(result.Curves, Has.Count.EqualTo(name == "ex1" ? 3 : 6));
        Assert.That(result.Curves.Where(curve => !curve.Crossings[^1].Reached).Select(curve => curve.Name), Is.Empty);
    }
}
