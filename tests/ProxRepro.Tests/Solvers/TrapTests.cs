namespace ProxRepro.Tests;

/// <summary>Small problems with known answers, in which one large number could hide an error elsewhere.</summary>
public class TrapTests
{
    private static readonly Shape Two = new(2);

    private static readonly Dictionary<string, (Problem, NdArray? Start, double[]? X, double Value)> Traps = new()
    {
        ["one large entry"] = (
            new Problem(Two).Add(new SquaredError(V(1e6, 0))).Add(
                new Indicator(new Box(V(0, 1), NdArray.Filled(Two, double.PositiveInfinity))),
                new MatrixOperator(NdArray.FromRows([1, 0], [0, 1]))),
            null, [1e6, 1], 1),
        ["median"] = (
            new[] { 1.0, 2, 7 }.Aggregate(new Problem(Two), (sum, c) => sum.Add(Penalty.L1().Translated(V(1e7, c)))),
            null, [1e7, 2], 6),
        ["unequal columns"] = (
            new Problem(Two).Add(new SquaredError(V(1e7, 1)), new Diagonal(V(1e7, 1))), null, [1, 1], 0),
        ["cubic fit"] = (CubicFit(), null, [10, 0.5, 1e-3, 1e-6], 0),
        ["far start"] = (
            new Problem(Two).Add(Penalty.L1()).Add(new SquaredError(V(3)), new MatrixOperator(V(1, 1))),
            V(1e12, 2e12), null, 2.75),
        ["conjugate of a translate"] = (
            new Problem(new Shape(1), Penalty.L1().Translated(V(3)).Conjugate()).Add(new SquaredError(V(2))),
            null, [0.5], 3.75),
        ["conjugate of a norm"] = (
            new Problem(new Shape(7)).Add(new SquaredError(V(0, 5, 1, 9, 2, 2, 7)))
                .Add(Penalty.L1().Conjugate(), new ImageGradient(new Shape(7))),
            null, null, 134 / 3.0),
        ["a linear program with an offset"] = (
            new Problem(Two, new Box(1e8, double.PositiveInfinity))
                .Add(new LinearFunction(V(1, 2)).Translated(V(1e8, 1e8)))
                .Add(new Indicator(new Box(2e8 + 1, double.PositiveInfinity)), new MatrixOperator(V(1, 1))),
            null, [1e8 + 1, 1e8], 1),
    };

    private static IEnumerable<string> Names => Traps.Keys;

    [Test]
    public void AutoSolvesItAndNoAlgorithmClaimsAWrongAnswer(
        [ValueSource(nameof(Names))] string name,
        [ValueSource(typeof(SampleProblems), nameof(SampleProblems.ForAnyProblem))] Algorithm algorithm)
    {
        var (problem, start, x, objective) = Traps[name];
        var result = Solver.Solve(problem, new() { Algorithm = algorithm, Start = start });
        if (algorithm != Algorithm.Auto && !result.Converged)
        {
            Assert.That(result.StopReason, Is.EqualTo(StopReason.IterationLimit));
            return;
        }

        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-4 * Math.Max(1, objective)));
        foreach (var (found, right) in result.Solution.ToArray().Zip(x ?? []))
        {
            Assert.That(found, Is.EqualTo(right).Within(1e-4 * Math.Min(1, right)));
        }
    }

    [Test]
    public void ZeroCountsGiveAFiniteObjective()
    {
        var counts = V(0, 0, 0, 4, 9, 5, 0, 0, 0, 1, 0, 0);
        var problem = new Problem(counts.Shape)
            .Add(new KullbackLeibler(counts), new Convolution(V(0.25, 0.5, 0.25), counts.Shape))
            .Add(Penalty.L1(0.1), new ImageGradient(counts.Shape));
        var result = Solver.Solve(problem);
        Assert.That(result.Converged);
        double justInside = problem.Value(result.Solution + NdArray.Filled(counts.Shape, 1e-6));
        Assert.That(result.Objective, Is.EqualTo(justInside).Within(1e-4));
    }

    [Test]
    public void AHotPixelOrAnOffsetLeavesTheRestAsAccurate(
        [Values] bool isOffset, [Values(null, 1e-6)] double? tolerance)
    {
        var y = TvScenes.Noisy(TvScenes.Blocks(40, 1), 20);
        var clean = Reference.Solve(TvScenes.Denoising(y, 15)).Solution;
        var shift = NdArray.Filled(y.Shape, isOffset ? 1e8 : 0);
        shift[2, 2] = 1e8;
        var options = tolerance is { } given ? new SolverOptions { Tolerance = given } : null;
        var result = Solver.Solve(TvScenes.Denoising(y + shift, 15), options);
        Assert.That(result.Converged);
        Assert.That((result.Solution - shift - clean).ToArray()[800..], Is.All.InRange(-0.2, 0.2));
    }

    /// <summary>PROXREPRO_PROBLEMS=2000 runs the whole family.</summary>
    [Test]
    public void NoChangeOfUnitsOriginOrStartGivesAFalseAnswer()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("PROXREPRO_PROBLEMS"), out int asked) ? asked : 80;
        var (wrong, solved) = (new List<string>(), 0);
        for (int seed = 0; seed < count; seed++)
        {
            var example = new DisguisedProblem(seed);
            var result = Solver.Solve(example.Problem, new() { Start = example.Start, MaxIterations = 2000 });
            solved += result.Converged ? 1 : 0;
            bool isUndecided = result.StopReason == StopReason.IterationLimit;
            if (!isUndecided && !(result.Converged && example.Error(result.Solution) <= 1e-4))
            {
                wrong.Add($"seed {seed}: {result.StopReason}");
            }
        }

        TestContext.Out.WriteLine($"{solved} of {count} converged.");
        Assert.That(wrong, Is.Empty);
        Assert.That(solved, Is.GreaterThan(0.85 * count));
    }

    private static NdArray V(params double[] values) => NdArray.Vector(values);

    private static Problem CubicFit()
    {
        var powers = new MatrixOperator(NdArray.FromRows(
            [.. Enumerable.Range(0, 101).Select(k => 10.0 * k).Select(t => new[] { 1, t, t * t, t * t * t })]));
        return new Problem(new Shape(4)).Add(new SquaredError(powers.Apply(V(10, 0.5, 1e-3, 1e-6))), powers);
    }
}
