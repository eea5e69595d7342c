using static ProxRepro.Tests.SampleProblems;

namespace ProxRepro.Tests;

public class AutoTests
{
    private const int FamilySize = 240;

    /// <summary>
    /// The yardstick is the best of long primal-dual runs with fixed steps. Some of those have not converged, so Auto
    /// may be better, but never worse. Half of them start from Auto's solution, where any false claim would show.
    /// </summary>
    [Test]
    public void AutoReachesTheOptimumOfLongFixedStepRuns([Range(0, FamilySize - 1)] int seed)
    {
        var example = new RandomProblem(seed);
        var problem = example.Problem;
        var auto = Solver.Solve(problem, new() { MaxIterations = 100_000 });
        Assert.That(auto.StopReason, Is.EqualTo(StopReason.Converged), $"{problem}");

        // A point that breaks a constraint is charged more than that gains it.
        double Merit(SolverResult result) => result.Objective + problem.Terms.Select((term, k) =>
            term.Function.IsIndicator ? 2 * auto.Duals[k].Norm() * result.Terms[k].Distance!.Value : 0).Sum();
        SolverResult FixedSteps(double ratio, NdArray? start)
        {
            double step = 0.99 / problem.Beta(Activation.Split), tau = ratio * example.Scale * example.Scale;
            return Solver.Solve(problem, new()
            {
                Algorithm = Algorithm.PrimalDual,
                Activation = Activation.Split,
                Steps = new() { Tau = step * tau, Sigma = [step / tau] },
                Start = start,
                Tolerance = 1e-9,
                MaxIterations = problem.Shape.Length > 100 ? 2000 : 10_000,
            });
        }

        double best = new[] { 1e-2, 1, 1e2 }.Min(r =>
            Math.Min(Merit(FixedSteps(r, null)), Merit(FixedSteps(r, auto.Solution))));
        Assert.That(
            Merit(auto), Is.LessThanOrEqualTo(best + (1e-5 * Math.Abs(best)) + (1e-8 * example.Size)), $"{problem}");
    }

    [Test]
    public void RescalingByPowersOfTwoChangesNothing([Range(0, 39)] int seed)
    {
        var options = new SolverOptions { MaxIterations = 300 };
        var plain = Solver.Solve(new RandomProblem(seed).Problem, options);
        var scaled = Solver.Solve(new RandomProblem(seed, 65536, 1.0 / 1024).Problem, options);
        Assert.That(scaled.Iterations, Is.EqualTo(plain.Iterations));
        Arrays.AssertClose(scaled.Solution * (1.0 / 65536), plain.Solution, 1e-6);
    }

    [Test]
    public void SixteenBitDataBehaveLikeUnitData()
    {
        var y = Arrays.Random(new Shape(40, 36), 1, 0, 1);
        SolverResult Deblur(double range) => Reference.Solve(new Problem(y.Shape, new Box(0, range))
            .Add(new SquaredError(y * range), new Convolution(NdArray.Filled(new Shape(3, 3), 1 / 9.0), y.Shape))
            .Add(Penalty.MixedNorm(0.02 * range), new ImageGradient(y.Shape)));
        SolverResult unit = Deblur(1), wide = Deblur(65535);
        Assert.That(wide.Iterations, Is.EqualTo(unit.Iterations));
        Arrays.AssertClose(wide.Solution * (1 / 65535.0), unit.Solution, 1e-7);
    }

    [Test]
    public void ProblemsWithNoSolutionAreNeverCalledSolved(
        [ValueSource(typeof(SampleProblems), nameof(ForAnyProblem))] Algorithm algorithm,
        [Values(1e-3, 1, 1e3)] double scale)
    {
        var shape = new Shape(5, 6);
        var (d, ones) = (new ImageGradient(shape), NdArray.Filled(shape, 1));
        var fit = new SquaredError(d.Apply(Arrays.Random(shape, 1)) + Arrays.Random(d.OutputShape, 2), 1e3);
        var box = new Problem(shape, new Box(scale, 2 * scale));
        Problem[] hopeless =
        [
            box.Add(new Indicator(new Box(2.001 * scale, 3 * scale))),
            box.Add(new Indicator(new Ball(scale))).Add(fit, d),
            box.Add(new Indicator(new Singleton(Arrays.Random(d.OutputShape, 3) * scale)), d),
            new Problem(shape, new Box(-2 * scale, -scale)).Add(new KullbackLeibler(ones)),
            new Problem(shape).Add(new LinearFunction(ones * scale)),
            new Problem(shape).Add(new LinearFunction(ones * scale)).Add(fit, d),
            new Problem(shape, Box.Nonnegative).Add(new LinearFunction(ones * -scale)).Add(Penalty.L1(1e3), d),
        ];
        var options = new SolverOptions { Algorithm = algorithm, MaxIterations = 20_000 };
        Assert.That(hopeless.Select(problem => Solver.Solve(problem, options).Converged), Is.All.False);
    }

    [Test]
    public void TheResultSaysWhatWasChosenAndWhy()
    {
        Assert.That(
            Solver.Solve(Sparse(30, 30)).Method, Does.Contain("FFT solve").And.Contain("inside the primal step"));
        Assert.That(Solver.Solve(Mixed()).Method, Does.Contain("Cholesky").And.Contain("as it is not smooth"));
        Assert.That(Solver.Solve(Mixed(30, 30), new() { Activation = Activation.Gradient }).Method,
            Does.Contain("a scalar one").And.Contain("by its gradient, as asked"));
    }
}
