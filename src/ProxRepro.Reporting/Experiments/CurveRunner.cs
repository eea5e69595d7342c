using System.Diagnostics;
using System.Numerics.Tensors;

namespace ProxRepro.Reporting;

/// <summary>Runs curves on an experiment's problem and measures them.</summary>
/// <param name="experiment">The problem, its starting point and what to record.</param>
/// <param name="threads">The solver's thread count; null lets it choose.</param>
/// <param name="onIteration">Is told each iteration's number, outside the measured time.</param>
/// <param name="cancellation">Stops any run.</param>
internal sealed class CurveRunner(
    Experiment experiment, int? threads, Action<int> onIteration, CancellationToken cancellation)
{
    private const double LimitTolerance = 1e-11;
    private const int LimitIterations = 30_000;
    private const int WarmUpIterations = 60;
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan RepeatTime = TimeSpan.FromSeconds(1);

    private readonly NdArray start = experiment.Start ?? new NdArray(experiment.Problem.Shape);

    /// <summary>Runs a curve until it stands still.</summary>
    public Limit FindLimit(Curve curve)
    {
        // Two checkpoints at iterations that grow by an eighth keep one that is 11% to 21% before the end.
        NdArray earlier = start.Clone(), later = start.Clone();
        int checkpoint = 1;
        var result = Solve(Options(curve, LimitIterations) with { Tolerance = LimitTolerance }, (n, _, point) =>
        {
            if (n == checkpoint)
            {
                (earlier, later) = (later, earlier);
                point.CopyTo(later.AsSpan());
                checkpoint += 1 + (n / 8);
            }

            return true;
        });
        double travelled = (result.Solution - start).Norm();
        if (!(travelled > 0 && double.IsFinite(travelled)))
        {
            throw new ArgumentException(travelled == 0
                ? "The starting point already solves the problem, so there is nothing to measure. Give another -Start."
                : $"{curve.Name} has no limit: it stopped with {result.StopReason}. Check the problem and the steps.");
        }

        double drift = Limit.Decibels((result.Solution - earlier).Norm() / travelled);
        return new Limit(result.Solution, result.Method, result.Iterations, drift);
    }

    /// <summary>A throwaway run, which also rejects bad steps before any long work is done.</summary>
    public void WarmUp(Curve curve) =>
        Solve(Options(curve, WarmUpIterations) with { TimeLimit = WarmUpTime }, (_, _, _) => true);

    /// <summary>
    /// Runs the plotted iterations, and on to the last level of the claims or to the cap. A short run is repeated and
    /// the fastest kept, since its time is mostly noise and compilation otherwise.
    /// </summary>
    public Trace Measure(Curve curve, Limit limit, int cap, int runs)
    {
        long began = Stopwatch.GetTimestamp();
        var timed = new List<Trace>();
        do
        {
            timed.Add(Follow(curve, limit, experiment.Iterations, cap));
        }
        while (timed.Count < runs && Stopwatch.GetElapsedTime(began) < RepeatTime);

        var fastest = timed.MinBy(trace => trace.Seconds[^1])!;
        fastest.Runs = timed;
        return fastest;
    }

    /// <summary>The distances alone, until the last level of the claims or the cap.</summary>
    public Trace Probe(Curve curve, Limit limit, int cap) => Follow(curve, limit, 0, cap);

    private Trace Follow(Curve curve, Limit limit, int plotted, int cap)
    {
        var problem = experiment.Problem;
        var trace = new Trace(curve);
        double initialDistance = (start - limit.Point).Norm();
        int costRows = plotted > 0 && experiment.CostIterations > 0 ? Math.Min(experiment.CostIterations, plotted) : -1;
        (double best, double worst) = costRows < 0 ? (0, 0) : (problem.Value(limit.Point), problem.Value(start));
        bool arrived = false;

        bool Record(int n, double seconds, ReadOnlySpan<double> point)
        {
            double distance = Limit.Decibels(TensorPrimitives.Distance(point, limit.Point.AsSpan()) / initialDistance);
            trace.Distances.Add(distance);
            trace.Seconds.Add(seconds);
            if (n <= costRows)
            {
                double gap = (problem.Value(new NdArray(problem.Shape, point)) - best) / (worst - best);
                trace.Costs.Add(Limit.Decibels(gap) / 2);
            }

            if (n == experiment.Snapshot && n > 0 && n <= plotted)
            {
                trace.Snapshot = new NdArray(problem.Shape, point);
            }

            if (experiment.Orbits && n <= plotted)
            {
                trace.Orbit.Add((point[0], point[1]));
            }

            arrived |= distance <= Claim.Levels[^1];
            return n < plotted || !arrived;
        }

        var result = Solve(Options(curve, cap), Record);
        trace.Method = result.Method;

        // A run that ended by itself stays where it is, be that a solution or NaN.
        while (trace.Distances.Count <= plotted)
        {
            Record(trace.Distances.Count, result.Seconds, result.Solution.AsSpan());
        }

        return trace;
    }

    private SolverOptions Options(Curve curve, int iterations) => new()
    {
        Algorithm = curve.Algorithm,
        Activation = curve.Activation,
        Steps = curve.Steps,
        AllowUnsafeSteps = curve.AllowUnsafeSteps,
        Start = experiment.Start,
        Tolerance = 0,
        MaxIterations = iterations,
        Threads = threads,
    };

    private SolverResult Solve(SolverOptions options, IterationObserver observer)
    {
        bool Observe(int n, double seconds, ReadOnlySpan<double> point)
        {
            onIteration(n);
            return observer(n, seconds, point);
        }

        var result = Solver.Solve(experiment.Problem, options with { Observer = Observe }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result;
    }
}
