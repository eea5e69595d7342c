using static ProxRepro.Tests.SampleProblems;

namespace ProxRepro.Tests;

public class LoopTests
{
    private static readonly SolverOptions Endless = new() { Tolerance = 0, MaxIterations = int.MaxValue };

    [Test]
    public void TheObserverSeesEveryIterateAndCanStop()
    {
        var (points, times) = (new List<double[]>(), new List<double>());
        var result = Solver.Solve(Sparse(), Endless with
        {
            Algorithm = Algorithm.ForwardBackward,
            Observer = (n, seconds, point) =>
            {
                points.Add(point.ToArray());
                times.Add(seconds);
                return n < 7;
            },
        });
        Assert.That(
            (result.StopReason, result.Iterations, points.Count), Is.EqualTo((StopReason.StoppedByObserver, 7, 8)));
        Assert.That(points[0], Is.All.Zero);
        Assert.That(points[^1], Is.EqualTo(result.Solution.ToArray()));
        Assert.That(times, Is.Ordered);
    }

    [Test]
    public void ProgressIsReportedUntilTheRunIsCancelled()
    {
        using var source = new CancellationTokenSource();
        int reported = -1;
        void Cancel(SolverProgress progress)
        {
            reported = progress.Iteration;
            source.Cancel();
        }

        var result = Solver.Solve(Sparse(), Endless with { Progress = Cancel }, source.Token);
        Assert.That((result.StopReason, result.Iterations), Is.EqualTo((StopReason.Cancelled, reported)));
    }

    [Test]
    public void LimitsAreNamedAsTheReason()
    {
        Assert.That(
            Solver.Solve(Sparse(), new() { MaxIterations = 2 }).StopReason, Is.EqualTo(StopReason.IterationLimit));
        Assert.That(
            Solver.Solve(Sparse(), new() { TimeLimit = TimeSpan.Zero }).StopReason, Is.EqualTo(StopReason.TimeLimit));
    }

    [Test]
    public void ARunThatBlowsUpIsStopped([Values(0, 1e-6)] double tolerance)
    {
        var problem = new Problem(new Shape(3)).Add(new SquaredError(NdArray.Vector(1, 2, 3)));
        var options =
            Endless with { Algorithm = Algorithm.ForwardBackward, AllowUnsafeSteps = true, Tolerance = tolerance };
        var result = Solver.Solve(problem, options with { Steps = new() { Gamma = 10 } });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.NotFinite));
    }

    [Test]
    public void AnIterationAllocatesNothing([Values] Algorithm algorithm, [Values(1, 2)] int threads)
    {
        FftwTests.RequireFftw();
        var (rows, columns) = threads > 1 ? (320, 320) : (24, 25);
        var problem = ForAnyProblem.Contains(algorithm) ? Mixed(rows, columns, withMatrix: threads == 1)
            : algorithm == Algorithm.ProximalPoint ? new Problem(new Shape(rows, columns), Penalty.L1())
            : Sparse(rows, columns);

        // Auto sets up its extrapolation once, within the first 60 iterations.
        long[] allocated = new long[101];
        Solver.Solve(problem, new()
        {
            Algorithm = algorithm,
            Threads = threads,
            Start = Arrays.Random(problem.Shape, 1, 1e3, 1e4),
            Tolerance = 1e-300,
            MaxIterations = 100,
            Observer = (n, _, _) => (allocated[n] = GC.GetAllocatedBytesForCurrentThread()) > 0,
        });
        Assert.That(
            allocated[algorithm == Algorithm.Auto ? 60.. : 2..], Is.All.EqualTo(allocated[100]).And.All.Positive);
    }

    [Test]
    public void ResultsDoNotDependOnTheNumberOfThreads(
        [Values(Algorithm.Projective, Algorithm.Auto)] Algorithm algorithm)
    {
        var problem = Mixed(330, 325, withMatrix: algorithm == Algorithm.Projective);
        var options = new SolverOptions { Algorithm = algorithm, MaxIterations = 12, Threads = 1 };
        Arrays.AssertClose(
            Solver.Solve(problem, options with { Threads = 3 }).Solution, Solver.Solve(problem, options).Solution, 0);
    }

    [Test]
    public void OneProblemCanBeSolvedOnSeveralThreadsAtOnce()
    {
        var problem = Mixed();
        var options = new SolverOptions { Algorithm = Algorithm.PrimalDual, Activation = Activation.Proximal };
        var runs = Enumerable.Range(0, 6).Select(_ =>
            Task.Run(() => Solver.Solve(problem, options).Solution.ToArray()));
        Assert.That(Task.WhenAll(runs).Result, Is.All.EqualTo(Solver.Solve(problem, options).Solution.ToArray()));
    }
}
