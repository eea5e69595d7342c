using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Solvers;

namespace ProxRepro;

/// <summary>The one loop that runs every algorithm. It owns stopping, timing, progress and cancellation.</summary>
public static class Solver
{
    private const int MostDefaultThreads = 8;
    private const double SecondsBetweenReports = 0.2;

    /// <summary>
    /// Solves a problem. Cancelling returns the point reached, with <see cref="StopReason.Cancelled"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The algorithm does not fit the problem, or a step is not
    /// admissible.</exception>
    public static SolverResult Solve(
        Problem problem, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolverOptions();
        Require.Nonnegative(options.Tolerance, "The tolerance");
        Require.Nonnegative(options.MaxIterations, "The iteration limit");
        int threads = options.Threads ?? Math.Min(Environment.ProcessorCount, MostDefaultThreads);
        Require.Positive(threads, "The number of threads");

        var clock = new OwnTime();
        using var graph = new Graph(Math.Min(threads, Environment.ProcessorCount * 4), options.MaxIterations);
        var method = Methods.Create(graph, problem, options);
        method.Prepare();
        var optimality = new Lazy<Optimality>(() => new Optimality(method));
        var (reason, iterations, residual) = Iterate(method, optimality, options, clock, cancellation);
        double seconds = clock.Seconds;

        // The residual speaks of the point that prox f gives next, and that one is always in the domain of f.
        var iteration = method.Iteration;
        bool keepIterate = reason == StopReason.NotFinite
            || (reason != StopReason.Converged && iteration.PointIsInDomain && iterations > 0);
        var solution = graph.Evaluate(keepIterate ? iteration.Point.Value : iteration.OfF.Point);
        residual = reason == StopReason.Converged ? residual : optimality.Value.Measure();
        var (objective, terms) = Outcome.Values(problem, graph.Constant(solution));
        return new SolverResult
        {
            Solution = solution,
            Duals = Outcome.Duals(problem, method, graph.Constant(solution)),
            Terms = terms,
            Objective = objective,
            Residual = residual,
            Iterations = iterations,
            Seconds = seconds,
            StopReason = reason == StopReason.Cancelled ? reason
                : !double.IsFinite(solution.Norm() + residual) ? StopReason.NotFinite
                : method.Problem.F is Confined f && f.Value(solution) > double.MaxValue ? StopReason.Infeasible
                : reason,
            Method = method.Description,
        };
    }

    private static (StopReason Reason, int Iterations, double Residual) Iterate(
        Method method, Lazy<Optimality> optimality, SolverOptions options, OwnTime clock, CancellationToken token)
    {
        var size = method.Iteration.Point.Value.SquaredNorm();
        var measureSize = method.Graph.Compile([], size);
        double residual = double.NaN, nextReport = SecondsBetweenReports;
        double timeLimit = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
        for (int n = 0, nextCheck = 0; ; method.Advance(n++))
        {
            double seconds = clock.Seconds;
            clock.Pause();
            bool goOn = options.Observer?.Invoke(n, seconds, method.Iteration.Point.Storage) ?? true;
            if (seconds >= nextReport)
            {
                options.Progress?.Invoke(new SolverProgress(n, seconds, residual));
                nextReport = seconds + SecondsBetweenReports;
            }

            clock.Resume();
            if (n == nextCheck || n == options.MaxIterations)
            {
                // A test costs about two iterations, so long runs test less often, and overshoot by at most a tenth.
                nextCheck = n + Math.Clamp(n / 10, 10, 200);
                measureSize.Run();
                double? measured = options.Tolerance > 0 ? optimality.Value.Measure() : null;
                residual = measured ?? double.NaN;
                if (!double.IsFinite(size.Value + (measured ?? 0)))
                {
                    return (StopReason.NotFinite, n, residual);
                }
            }

            StopReason? reason = residual <= options.Tolerance ? StopReason.Converged
                : !goOn ? StopReason.StoppedByObserver
                : token.IsCancellationRequested ? StopReason.Cancelled
                : n == options.MaxIterations ? StopReason.IterationLimit
                : seconds >= timeLimit ? StopReason.TimeLimit
                : null;
            if (reason is not null)
            {
                return (reason.Value, n, residual);
            }
        }
    }
}
