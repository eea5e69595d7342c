namespace ProxRepro.Solvers;

/// <summary>What a stopping test has learnt, for a run that goes on with the same problem.</summary>
/// <param name="FirstSizes">Those of <see cref="Optimality"/>.</param>
/// <param name="Start">The first start; null for zero.</param>
/// <param name="Settled">The level to which x has settled, and the residual in norm then.</param>
internal sealed record Evidence(
    (double, double)[] FirstSizes, NdArray? Start, (double Level, double Residual)? Settled);

/// <summary>
/// Decides, for all algorithms, whether a run has converged or has no solution, and keeps its history. The cheap test
/// in norm runs every time; the others are built and run only when it suggests them.
/// </summary>
internal sealed class StoppingTest
{
    /// <summary>In a large problem, a tolerance from here up asks for a rough answer, judged in norm.</summary>
    private const double Rough = 0.01;

    /// <summary>Once x has settled to some level, the residual may be this many times that level.</summary>
    private const double Allowance = 10;

    private const int FirstSearch = 110;

    private readonly Problem problem;
    private readonly Force[] forces;
    private readonly Optimality optimality;
    private readonly Settling? settling;
    private readonly Lazy<EntryTest> entries;
    private readonly Lazy<Conflict> conflict;
    private readonly Lazy<Runaway> runaway;
    private readonly Evidence? earlier;
    private readonly NdArray? start;
    private readonly double tolerance, level;
    private readonly bool isSmall;
    private bool isFalling;
    private (double Level, double Residual)? settled;
    private (int Iteration, double Residual, double Objective) searched = (0, 0, 0);

    public StoppingTest(Problem problem, Method method, Origin origin, SolverOptions options)
    {
        (this.problem, forces, earlier) = (problem, Force.Of(method), origin.Evidence);
        (tolerance, level) = (options.Tolerance, Math.Pow(10, options.SettlingLevel / 20));
        start = earlier is null ? origin.Array : earlier.Start;
        isSmall = problem.Shape.Length <= EntryTest.MostSmall;
        optimality = new(forces, earlier?.FirstSizes, runsOften: tolerance > 0);
        settling = isSmall || options.HasTolerance ? null : new(method.Iteration.Point, forces, level);
        entries = new(() =>
            new(forces, start is null ? method.Graph.Zero(problem.Shape) : method.Graph.Constant(start), tolerance));
        (conflict, runaway) = (new(() => new(forces)), new(() => new(problem, forces[0].Image)));
    }

    public List<HistoryEntry> History { get; } = new(64);

    public Evidence Evidence => new(optimality.FirstSizes, start, settled);

    /// <summary>Whether <see cref="Confirm"/> is due after the next iteration.</summary>
    public bool IsSuspicious { get; private set; }

    /// <summary>The terms that leave the problem without a solution.</summary>
    public Term[] Culprits { get; private set; } = [];

    /// <summary>The terms with a domain that are merged into f.</summary>
    public Term[] MergedIntoF => Stated(forces[0]);

    /// <summary>The reason to stop after n iterations, if any.</summary>
    public StopReason? After(int n, double seconds)
    {
        bool isSolved = Measure(n, seconds);
        return !double.IsFinite(History[^1].Residual) ? StopReason.NotFinite
            : tolerance == 0 ? null
            : isSolved ? StopReason.Converged
            : Search(n, History[^1].Residual);
    }

    /// <summary>Looks at the drift of a single iteration, over which the steps are most likely the same.</summary>
    public StopReason? Confirm()
    {
        IsSuspicious = false;
        return Prove();
    }

    /// <summary>Adds the state after n iterations to the history, and says whether it is accurate enough.</summary>
    public bool Measure(int n, double seconds)
    {
        double inNorm = optimality.Measure(), residual = inNorm;
        bool isSettled = settling is not null && (settling.After(n, inNorm, optimality)
            || (earlier?.Settled is var (reached, then) && reached <= level && inNorm <= 2 * then));
        double goal = isSettled ? Allowance * level : tolerance;
        if (residual <= goal && (isSmall || goal < Rough))
        {
            residual = Math.Max(residual, entries.Value.Measure(optimality.Worth));
        }

        History.Add(new(n, seconds, residual, optimality.Objective));
        settled = isSettled && residual <= goal ? (level, earlier?.Settled?.Residual ?? inNorm) : null;
        return residual <= goal;
    }

    /// <summary>Where the residual has stalled, looks for a proof that there is no solution.</summary>
    private StopReason? Search(int n, double residual)
    {
        if (n < 1.25 * searched.Iteration)
        {
            return null;
        }

        var last = searched;
        searched = (n, residual, optimality.Objective);
        IsSuspicious = n >= FirstSearch && !forces[0].Image.Graph.IsSingle && residual >= 0.9 * last.Residual;
        isFalling = optimality.Objective < last.Objective;
        return IsSuspicious ? Prove() : null;
    }

    private StopReason? Prove()
    {
        if (forces[1..].Any(force => !force.Function.IsFinite) && conflict.Value.Find() is { } parts)
        {
            Culprits = Stated(parts);
            return StopReason.Infeasible;
        }

        Culprits = (isFalling ? runaway.Value.Find(optimality.Objective) : null) ?? [];
        return Culprits.Length > 0 ? StopReason.Unbounded : null;
    }

    /// <summary>The stated terms behind some parts; of those merged into f, the ones with a domain.</summary>
    private Term[] Stated(params Force[] parts) =>
    [
        .. problem.LeadingTerm.Concat(problem.Terms).Where(term => !term.Function.IsFinite && parts.Any(part =>
            part.Source is null ? !forces.Any(force => force.Source == term) : part.Source == term)),
    ];
}
