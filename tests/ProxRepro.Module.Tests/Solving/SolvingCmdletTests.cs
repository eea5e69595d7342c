using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Solving;

public class SolvingCmdletTests
{
    private ModuleSession session = null!;

    // The solution is (1, 0.25), and β is 8.
    [SetUp]
    public void StateAProblem()
    {
        session = new ModuleSession();
        session.Run("""
            $empty = New-ProxProblem -Shape 2 -Constraint (New-ProxSet -Box 0, 1)
            $scale = New-ProxOperator -Matrix (0.2, 0), (0, 2)
            $problem = $empty | Add-ProxTerm (New-ProxFunction -SquaredError 2, 0.5) -Operator $scale -Name data
            """);
    }

    [TearDown]
    public void Close() => session.Dispose();

    [TestCase("")]
    [TestCase("-Algorithm ForwardBackward -Gamma 0.2")]
    [TestCase("-Algorithm InertialForwardBackward -Alpha 3")]
    [TestCase("-Algorithm DouglasRachford -Gamma 1 -Lambda { 1 + 1 / ($_ + 2) }")]
    [TestCase("-Algorithm ForwardBackwardForward -Activation Gradient -Start 1, 1")]
    [TestCase("-Algorithm PrimalDual -Activation Split -Tau 0.4 -Sigma 0.5")]
    [TestCase("-Algorithm Projective -Activation Proximal -Mu { param($n) 1 + 1 / ($n + 1) } -Threads 1")]
    public void EveryAlgorithmFindsTheSolution(string options)
    {
        var result = session.Run<SolverResult>($"$problem | Invoke-ProxSolver -Tolerance 1e-10 {options}");
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That(result.Solution.ToArray(), Is.EqualTo(NdArray.Vector(1, 0.25).ToArray()).Within(1e-7));
    }

    [Test]
    public void AResultResumesWithItsDualsAndItsSolutionIsOnlyAStart()
    {
        string iterations = session.Run<string>("""
            $kinked = $problem | Add-ProxTerm (New-ProxFunction -L1) (New-ProxOperator -Matrix (, (1, -1)))
            $result = $kinked | Invoke-ProxSolver
            $other = $problem | Invoke-ProxSolver -Start $result.Solution
            "$(($kinked | Invoke-ProxSolver -Start $result).Iterations) $($other.StopReason)"
            """);
        Assert.That(iterations, Is.EqualTo("0 Converged"));
        Assert.That(session.Fail("$problem | Invoke-ProxSolver -Start $result"), Does.Contain("another form"));
    }

    [Test]
    public void TheWarningNamesTheConstraintsThatConflict()
    {
        session.Run("$empty | Add-ProxConstraint (New-ProxSet -Box 2, 3) -Hard -Name high | Invoke-ProxSolver");
        Assert.That(session.Shell.Streams.Warning.Single().Message, Does.Contain("Infeasible").And.Contain("(high)"));
    }

    [Test]
    public void TheHistoryIsATableAndAPlot()
    {
        session.Run("$result = $problem | Invoke-ProxSolver -HistoryInterval 1");
        Assert.That(
            session.Run<string>("($result.History | ConvertTo-Csv -UseQuotes Never)[0]"),
            Is.EqualTo("Iteration,Seconds,Residual,Objective"));
        var file = session.Run<FileInfo>("$result | Export-ProxHistory history.svg -Label '<a & b>'");
        Assert.That(System.Xml.Linq.XDocument.Load(file.FullName).Root!.Value, Does.Contain("<a & b>"));
        Assert.That(session.Fail("$result | Export-ProxHistory history.svg"), Does.Contain("-Force"));
        Assert.That(
            session.Fail("$problem | Invoke-ProxSolver -Tolerance 0 -MaxIterations 5 | Export-ProxHistory none.svg"),
            Does.Contain("-HistoryInterval"));
    }

    [Test]
    public void AddingATermLeavesTheProblemAsItWas() =>
        Assert.That(session.Run<string>("\"$($empty.Terms.Count) $($problem.Terms.Count)\""), Is.EqualTo("0 1"));

    [Test]
    public void AnUnsafeStepNeedsTheOverride()
    {
        const string Solve = "$problem | Invoke-ProxSolver -Algorithm ForwardBackward -Gamma 0.3 -MaxIterations 9";
        Assert.That(session.Fail(Solve), Does.Contain("0.25"));
        Assert.That(session.Run<SolverResult>($"{Solve} -AllowUnsafeSteps").Iterations, Is.EqualTo(9));
        Assert.That(session.Shell.Streams.Warning.Single().Message, Does.StartWith("Not converged"));
    }

    [Test]
    public void CtrlCStopsTheSolver()
    {
        var shell = session.Shell;
        shell.Commands.Clear();
        shell.AddScript("$problem | Invoke-ProxSolver -Algorithm ForwardBackward -Tolerance 0 -MaxIterations 2e9");
        shell.Streams.Progress.DataAdded += (_, _) => shell.BeginStop(null, null);
        Assert.That(() => shell.EndInvoke(shell.BeginInvoke()), Throws.InstanceOf<PipelineStoppedException>());
    }

    [Test]
    public void AppliesAnOperatorAndItsAdjoint()
    {
        session.Run("$shift = New-ProxOperator -Matrix (0, 1), (0, 0)");
        Assert.That(session.Run<string>("\"$(Invoke-ProxOperator $shift 3, 4)\""), Is.EqualTo("(4, 0)"));
        Assert.That(session.Run<string>("\"$(Invoke-ProxOperator $shift 3, 4 -Adjoint)\""), Is.EqualTo("(0, 3)"));
    }

    [Test]
    public void ComparesThePairsOfEveryAlgorithmThatApplies()
    {
        const string PrimalDualPairs = "FBF_Expl/FBF_Imp FB_Expl/FB_Imp KT_Expl/KT_Imp";
        string Pairs(string problem) => string.Join(' ', session
            .Run<ExperimentResult>($"{problem} | Compare-ProxActivation -Iterations 20").Claims
            .Select(claim => $"{claim.Gradient}/{claim.Proximal}"));
        Assert.That(Pairs("$problem"), Is.EqualTo($"FB/DR CD/DR {PrimalDualPairs}"));
        Assert.That(Pairs("$problem | Add-ProxTerm (New-ProxFunction -L1) $scale"), Is.EqualTo(PrimalDualPairs));
        Assert.That(session.Run<string>("Get-Content out/report.html -Raw"), Does.Contain("KT_Expl / KT_Imp"));
    }

    [Test]
    public void TuningMakesNoCurveSlowerAndTheSumFaster()
    {
        int[] Iterations(string option) =>
        [
            .. session.Run<ExperimentResult>(
                    $"$problem | Compare-ProxActivation -Iterations 1 -MaxIterations 900 {option}")
                .Curves.Select(curve => curve.Crossings[^1].Iterations),
        ];
        int[] untuned = Iterations(""), tuned = Iterations("-Tune");
        Assert.That(tuned.Zip(untuned, (after, before) => after - before), Has.All.LessThanOrEqualTo(0));
        Assert.That(tuned.Sum(), Is.LessThan(0.8 * untuned.Sum()));
    }

    [TestCase("$problem | Invoke-ProxSolver -Algorithm ForwardBackward -Gamma fast", "not a step")]
    [TestCase("$problem | Invoke-ProxSolver -Algorithm ForwardBackward -Gamma { 'a' }", "must return one number")]
    [TestCase("New-ProxProblem 2 -Constraint (New-ProxSet -Box 0, 1) -Function (New-ProxFunction -L1)", "both set")]
    [TestCase("$empty | Add-ProxTerm (New-ProxFunction -L1) | Compare-ProxActivation", "no smooth term")]
    [TestCase("$empty | Add-ProxTerm (New-ProxFunction -SquaredError 0, 0) | Compare-ProxActivation", "already solves")]
    [TestCase("$problem | Compare-ProxActivation -Name ../up", "cannot name a folder")]
    public void BadInputNamesTheCause(string script, string message) =>
        Assert.That(session.Fail(script), Does.Contain(message));
}
