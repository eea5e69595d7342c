using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Solvers;

namespace ProxRepro;

/// <summary>Solves problems, with any algorithm.</summary>
public static class Solver
{
    /// <summary>Passes over arrays tend to be bound by memory, so a large machine is not filled unasked.</summary>
    private const int MostDefaultThreads = 8;

    /// <summary>A guard against a mistaken request, since threads beyond the processors only add waiting.</summary>
    private const int MostThreadsPerProcessor = 4;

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
        Require.Positive(options.HistoryInterval ?? 1, "The history interval");
        int threads = options.Threads ?? Math.Min(Environment.ProcessorCount, MostDefaultThreads);
        Require.Positive(threads, "The number of threads");

        bool isSingle = Rounding.AllowsSingle(problem, options);
        using var clock = new Interruption(options.TimeLimit, cancellation);
        threads = Math.Min(threads, Environment.ProcessorCount * MostThreadsPerProcessor);
        using var graph = new Graph(threads, options.MaxIterations, isSingle);
        return new Run(problem, options, new Origin(graph, problem, options), clock).Finish();
    }
}
