using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Solvers;

/// <summary>The one loop that runs every algorithm. It owns stopping, timing, progress and cancellation.</summary>
internal sealed class Run(Problem problem, SolverOptions options, Origin origin, Interruption clock)
{
    /// <summary>Often enough for a progress bar to look live.</summary>
    private const double SecondsBetweenReports = 0.2;

    /// <summary>How often the iterate is saved for an interruption: the work lost, against the time to copy.</summary>
    private const double SecondsBetweenCopies = 0.05;

    /// <summary>
    /// Stopping tests are n/10 iterations apart, within these bounds. A test costs about two iterations, so long runs
    /// test less often, and overshoot by at most a tenth.
    /// </summary>
    private const int TestIntervalDivisor = 10, MinTestInterval = 10, MaxTestInterval = 200;

    private readonly Graph graph = origin.Point.Graph;
    private StoppingTest? test;

    /// <summary>A copy of a recent iterate, since an interrupted iteration leaves the state half written.</summary>
    private (int Iteration, Signal Point) safe = (0, origin.Point);

    public SolverResult Finish()
    {
        try
        {
            var method = Methods.Create(graph, problem, options, origin);
            method.Prepare();
            var (reason, iterations) = Iterate(method);
            return !options.SkipsDuals ? Result(method, reason, iterations) : Bare(method, reason, iterations);
        }
        catch (OperationCanceledException) when (clock.HasStruck)
        {
            return Interrupted();
        }
    }

    private StoppingTest Test(Method method) => test ??= new(problem, method, origin, options);

    private (StopReason Reason, int Iterations) Iterate(Method method)
    {
        var point = method.Iteration.Point;
        var size = point.Value.SquaredNorm();
        var measureSize = graph.Compile([], size);
        var copy = new Variable(graph, point.Value.Layout);
        CompiledProgram? keep = null;
        bool tests = options.Tolerance > 0 || options.HistoryInterval is not null;
        double nextReport = SecondsBetweenReports, nextCopy = 0;
        for (int n = 0, nextCheck = 0; ; method.Advance(n++))
        {
            double seconds = clock.Seconds;
            clock.Pause();
            bool goOn = options.Observer?.Invoke(n, seconds, point.Read()) ?? true;
            if (seconds >= nextReport)
            {
                options.Progress?.Invoke(new SolverProgress(n, seconds, test?.History[^1].Residual ?? double.NaN));
                nextReport = seconds + SecondsBetweenReports;
            }

            clock.Resume();
            if (clock.HasLongWork && seconds >= nextCopy)
            {
                (keep ??= graph.Compile([copy.Becomes(point.Value)])).Run();
                (safe, nextCopy) = ((n, copy.Value), seconds + SecondsBetweenCopies);
            }

            var reason = test is { HasStalled: true } ? test.RetryCertificates() : null;
            if (reason is null && (n == nextCheck || n == options.MaxIterations))
            {
                int interval = Math.Clamp(n / TestIntervalDivisor, MinTestInterval, MaxTestInterval);
                nextCheck = n + (options.HistoryInterval ?? interval);
                measureSize.Run();
                reason = !double.IsFinite(size.Value) ? StopReason.NotFinite
                    : tests ? Test(method).After(n, seconds)
                    : null;
            }

            reason ??= !goOn ? StopReason.StoppedByObserver
                : clock.IsCancelled ? StopReason.Cancelled
                : n == options.MaxIterations ? StopReason.IterationLimit
                : clock.IsDue ? StopReason.TimeLimit
                : null;
            if (reason is not null)
            {
                return (reason.Value, n);
            }
        }
    }

    private SolverResult Result(Method method, StopReason reason, int iterations)
    {
        double seconds = clock.Seconds;
        var (stopping, iteration) = (Test(method), method.Iteration);
        if (stopping.History is not [.., var last] || last.Iteration != iterations)
        {
            stopping.Measure(iterations, seconds);
        }

        // The residual is that of the next output of prox f, which always lies in the domain of f.
        bool keepIterate = reason == StopReason.NotFinite
            || (reason != StopReason.Converged && iteration.PointIsInDomain && iterations > 0);
        var (x, duals) = Outcome.Read(problem, method, keepIterate ? iteration.Point.Value : iteration.OfF.Point);
        var (solution, residual) = (graph.Evaluate(x), stopping.History[^1].Residual);
        bool isEmpty = method.Problem.F is Confined f && graph.Evaluate([f.Value(x)])[0] > double.MaxValue;
        reason = reason == StopReason.Cancelled ? reason
            : !double.IsFinite(solution.Norm() + residual) ? StopReason.NotFinite
            : isEmpty ? StopReason.Infeasible
            : reason;
        var values = Outcome.Values(problem, x, reason == StopReason.Converged ? duals : null);
        return new SolverResult
        {
            Solution = solution,
            Duals = duals,
            Terms = values[..problem.Terms.Count],
            Objective = values.Sum(term => term.Value),
            Residual = residual,
            Iterations = iterations,
            Seconds = seconds,
            StopReason = reason,
            Method = method.Description + (graph.IsSingle ? " It ran in single precision." : ""),
            History = stopping.History.AsReadOnly(),
            TermsAtFault = [.. (isEmpty ? stopping.MergedIntoF : stopping.TermsAtFault).Select(term => $"{term}")],
            Checkpoint = new(problem, method.Save(), stopping.State, origin.Before),
        };
    }

    /// <summary>A result with only the last iterate: duals and values would take more memory.</summary>
    private SolverResult Bare(Method method, StopReason reason, int iterations) => new()
    {
        Seconds = clock.Seconds,
        Solution = graph.Evaluate(method.Iteration.Point.Value),
        Duals = [],
        Terms = [],
        Objective = double.NaN,
        Residual = test?.History[^1].Residual ?? double.NaN,
        Iterations = iterations,
        StopReason = reason,
        Method = method.Description,
    };

    /// <summary>The result of a run that was stopped within a factorisation or an inner solve.</summary>
    private SolverResult Interrupted()
    {
        double seconds = clock.Seconds;
        clock.Pause();
        var solution = graph.Evaluate(safe.Point);
        var values = Outcome.Values(problem, safe.Point, null);
        return new SolverResult
        {
            Solution = solution,
            Duals = [.. problem.Terms.Select(term => new NdArray(term.Operator.OutputShape))],
            Terms = values[..problem.Terms.Count],
            Objective = values.Sum(term => term.Value),
            Residual = double.NaN,
            Iterations = safe.Iteration,
            Seconds = seconds,
            StopReason = clock.IsCancelled ? StopReason.Cancelled : StopReason.TimeLimit,
            Method = $"{options.Algorithm} was stopped within a factorisation or an inner solve, so it has no duals.",
            History = [.. test?.History ?? []],
        };
    }
}
