using ProxRepro.Solvers;

namespace ProxRepro;

/// <summary>Why a run ended. Only <see cref="Converged"/> says that the problem is solved.</summary>
public enum StopReason
{
    /// <summary>
    /// The optimality residual reached the tolerance or, with none given, the estimated distance from the solution
    /// became small enough.
    /// </summary>
    Converged,

    /// <summary>The iterations ran out first.</summary>
    IterationLimit,

    /// <summary>The time ran out first.</summary>
    TimeLimit,

    /// <summary>The cancellation token was signalled.</summary>
    Cancelled,

    /// <summary>The observer asked to stop.</summary>
    StoppedByObserver,

    /// <summary>The iterates became NaN or infinite: the steps are too long, or the problem has no solution.</summary>
    NotFinite,

    /// <summary>The hard constraints and the domains of the terms have no point in common.</summary>
    Infeasible,

    /// <summary>The objective is unbounded below along a direction that the constraints allow.</summary>
    Unbounded,
}

/// <summary>The state of a run at one of its stopping tests.</summary>
/// <param name="Iteration">The iterations done.</param>
/// <param name="Seconds">The algorithm's own time so far.</param>
/// <param name="Residual">The optimality residual.</param>
/// <param name="Objective">The objective, with constraints counted as met.</param>
public readonly record struct HistoryEntry(int Iteration, double Seconds, double Residual, double Objective);

/// <summary>A term's part in a result.</summary>
/// <param name="Name">The term's name.</param>
/// <param name="Value">g(Lx) at the solution; 0 for a hard constraint, whose violation is its distance.</param>
/// <param name="Distance">The distance from Lx to the term's set; null if it has none.</param>
public sealed record TermResult(string Name, double Value, double? Distance);

/// <summary>What a run found.</summary>
public sealed class SolverResult
{
    internal SolverResult()
    {
    }

    /// <summary>The last primal point. It lies in the domain of f.</summary>
    public required NdArray Solution { get; init; }

    /// <summary>For each term, v_k ∈ ∂g_k(L_k x), such that −Σ L_k*v_k ∈ ∂f(x) at a solution.</summary>
    public required IReadOnlyList<NdArray> Duals { get; init; }

    /// <summary>For each term, its value and the distance to its set.</summary>
    public required IReadOnlyList<TermResult> Terms { get; init; }

    /// <summary>The objective at the solution, with hard constraints counted as met.</summary>
    public required double Objective { get; init; }

    /// <summary>
    /// The largest residual of the optimality conditions, each relative to the size of its summands. It does not change
    /// when the data or the objective are rescaled.
    /// </summary>
    public required double Residual { get; init; }

    /// <summary>The iterations done.</summary>
    public required int Iterations { get; init; }

    /// <summary>The algorithm's own time: with set-up and stopping tests, without FFT planning and callbacks.</summary>
    public required double Seconds { get; init; }

    /// <summary>Why the run ended.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>Whether the problem is solved.</summary>
    public bool Converged => StopReason == StopReason.Converged;

    /// <summary>In words: the algorithm, its steps and each term's activation, and for Auto the reasons.</summary>
    public required string Method { get; init; }

    /// <summary>The residual, objective and time at each stopping test, and at the end.</summary>
    public IReadOnlyList<HistoryEntry> History { get; internal init; } = [];

    /// <summary>
    /// If the problem is infeasible, the terms that contradict each other; if unbounded, those that tend to −∞.
    /// </summary>
    public IReadOnlyList<string> TermsAtFault { get; internal init; } = [];

    /// <summary>Null if the run was cut short within an iteration.</summary>
    internal Checkpoint? Checkpoint { get; init; }
}
