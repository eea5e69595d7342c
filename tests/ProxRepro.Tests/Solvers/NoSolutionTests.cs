namespace ProxRepro.Tests;

public class NoSolutionTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    public void BoxesThatMissEachOtherFarOutAreInfeasible([Values(0, 1e6, 1e8)] double offset)
    {
        var result = Solver.Solve(new Problem(new Shape(1))
            .Add(new Indicator(new Box(offset, offset + 1)), name: "low")
            .Add(new Indicator(new Box(offset + 1.5, offset + 3)), name: "high"));
        AssertFault(result, StopReason.Infeasible, "term 1 (low)", "term 2 (high)");
    }

    [Test]
    public void OnlyTheConstraintsThatConflictAreNamed(
        [Values(Algorithm.Auto, Algorithm.PrimalDual, Algorithm.ForwardBackwardForward)] Algorithm algorithm)
    {
        var problem = new Problem(new Shape(3))
            .Add(new SquaredError(NdArray.Vector(1, 2, 3)))
            .Add(new Indicator(new Box(8, Infinity)), Row(1, 1, 0), name: "sum")
            .Add(new Indicator(new Box(-Infinity, 1)), Row(0, 0, 1), name: "apart")
            .Add(new Indicator(new Box(-Infinity, 7)), Row(2, 2, 0), name: "twice");
        var result = Solver.Solve(problem, new() { Algorithm = algorithm });
        AssertFault(result, StopReason.Infeasible, "term 2 (sum)", "term 4 (twice)");
    }

    [Test]
    public void AnImageThatCannotReachItsBallIsInfeasible()
    {
        var y = TvScenes.Blocks(40, 1);
        var result = Solver.Solve(new Problem(y.Shape, new Box(0, 10))
            .Add(Penalty.MixedNorm(), new ImageGradient(y.Shape))
            .Add(new Indicator(new Ball(100, y)), name: "data"));
        AssertFault(result, StopReason.Infeasible, "f (ι Box[0, 10])", "term 2 (data)");
    }

    [Test]
    public void TheTermThatFallsWithoutEndIsNamed(
        [ValueSource(typeof(SampleProblems), nameof(SampleProblems.ForAnyProblem))] Algorithm algorithm)
    {
        var problem = new Problem(new Shape(3), Box.Nonnegative)
            .Add(new SquaredError(NdArray.Vector(2)), Row(1, -1, 0))
            .Add(new LinearFunction(NdArray.Vector(-1, 0, 1)), name: "cost");
        AssertFault(Solver.Solve(problem, new() { Algorithm = algorithm }), StopReason.Unbounded, "term 2 (cost)");
    }

    [Test]
    public void ASolutionThatIsOnlyFarAwayIsNotDenied(
        [ValueSource(typeof(SampleProblems), nameof(SampleProblems.ForAnyProblem))] Algorithm algorithm)
    {
        var (shape, cost) = (new Shape(2), new LinearFunction(NdArray.Vector(0, -1)));
        var firstAtMostZero = new Box(NdArray.Filled(shape, -Infinity), NdArray.Vector(0, Infinity));
        Problem[] problems =
        [
            new Problem(shape, new Box(0, 1e12)).Add(cost),
            new Problem(shape).Add(cost).Add(new SquaredError(null, 1e-12)),
            new Problem(shape, firstAtMostZero).Add(new Indicator(new Box(1, Infinity)), Row(1, 1e-8)),
        ];
        var allowed = algorithm == Algorithm.Auto ? StopReason.Converged : StopReason.IterationLimit;
        Assert.That(
            problems.Select(problem => Solver.Solve(problem, new() { Algorithm = algorithm }).StopReason),
            Is.All.AnyOf(StopReason.Converged, allowed));
    }

    private static MatrixOperator Row(params double[] entries) => new(NdArray.Vector(entries));

    private static void AssertFault(SolverResult result, StopReason reason, params string[] terms)
    {
        Assert.That(result.StopReason, Is.EqualTo(reason));
        Assert.That(result.TermsAtFault, Is.EqualTo(terms));
    }
}
