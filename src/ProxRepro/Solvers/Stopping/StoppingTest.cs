namespace ProxRepro.Solvers;

/// <summary>What a stopping test passes on to a run that resumes the same problem.</summary>
/// <param name="InitialScales">Those of <see cref="NormwiseResidual"/>.</param>
/// <param name="Start">x_0 of the first run; null for zero.</param>
/// <param name="Settled">The relative accuracy to which x has settled, and the normwise residual at that time.</param>
internal sealed record StoppingState(
    (double, double)[] InitialScales, NdArray? Start, (double Accuracy, double Residual)? Settled);

/// <summary>
/// Decides, for all algorithms, whether a run has converged or has no solution, and keeps its history. Every test
/// evaluates the cheap <see cref="NormwiseResidual"/>; once that is small, the <see cref="ComponentwiseResidual"/> must
/// be too. For a large problem with no given tolerance, the <see cref="DistanceEstimate"/> can relax the tolerance. If
/// the residual stalls, it looks for an <see cref="InfeasibilityCertificate"/> or an
/// <see cref="UnboundednessCertificate"/>.
/// </summary>
/// <remarks>
/// The thresholds in this folder are heuristic, and no fit of them is on record, so each comment says what its constant
/// trades off. TrapTests, SettlingTests and NoSolutionTests check them together.
/// </remarks>
internal sealed class StoppingTest
{
    /// <summary>
    /// From this tolerance up, a large problem is judged in norm only: such runs are so short that building the
    /// componentwise test would be much of their cost.
    /// </summary>
    private const double LooseTolerance = 0.01;

    /// <summary>
    /// Once x has settled to some accuracy, the residual need only be below this multiple of it. Residuals lag behind
    /// the error in x on nonsmooth problems, so a smaller value keeps iterating on an image that no longer changes.
    /// </summary>
    private const double SettledResidualFactor = 10;

    /// <summary>A resumed run is still settled while its residual, which fluctuates, grows by at most this.</summary>
    private const double ResumedResidualGrowth = 2;

    /// <summary>Before this, a flat residual is usually a transient, not worth building a certificate for.</summary>
    private const int FirstCertificateIteration = 110;

    /// <summary>
    /// The residual has stalled if it keeps this fraction of its value while n grows by the factor below: a decay
    /// slower than about 1/√n. A false alarm costs only time, since a certificate is verified.
    /// </summary>
    private const double StallRatio = 0.9, StallCheckSpacing = 1.25;

    private readonly Problem problem;
    private readonly TermIterate[] terms;
    private readonly NormwiseResidual normwise;
    private readonly DistanceEstimate? distance;
    private readonly Lazy<ComponentwiseResidual> componentwise;
    private readonly Lazy<InfeasibilityCertificate> infeasibility;
    private readonly Lazy<UnboundednessCertificate> unboundedness;
    private readonly StoppingState? earlier;
    private readonly NdArray? start;
    private readonly double tolerance, accuracy;
    private readonly bool isSmall;
    private bool objectiveIsFalling;
    private (double Accuracy, double Residual)? settled;
    private (int Iteration, double Residual, double Objective) lastStallCheck = (0, 0, 0);

    public StoppingTest(Problem problem, Method method, Origin origin, SolverOptions options)
    {
        (this.problem, terms, earlier) = (problem, TermIterate.Of(method), origin.StoppingState);
        (tolerance, accuracy) = (options.Tolerance, Math.Pow(10, options.SettlingLevel / 20));
        start = earlier is null ? origin.Array : earlier.Start;
        isSmall = problem.Shape.Length <= ComponentwiseResidual.MaxSmallSize;
        normwise = new(terms, earlier?.InitialScales, runsOften: tolerance > 0);
        distance = isSmall || options.HasTolerance ? null : new(method.Iteration.Point, terms, accuracy);
        componentwise = new(() =>
            new(terms, start is null ? method.Graph.Zero(problem.Shape) : method.Graph.Constant(start), tolerance));
        (infeasibility, unboundedness) = (new(() => new(terms)), new(() => new(problem, terms[0].MappedPoint)));
    }

    public List<HistoryEntry> History { get; } = new(64);

    public StoppingState State => new(normwise.InitialScales, start, settled);

    /// <summary>Whether the residual has stalled, so that <see cref="RetryCertificates"/> is due.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>The terms that make the problem infeasible or unbounded.</summary>
    public Term[] TermsAtFault { get; private set; } = [];

    /// <summary>The terms with a restricted domain that are merged into f.</summary>
    public Term[] MergedIntoF => StatedTerms(terms[0]);

    /// <summary>The reason to stop after n iterations, if any.</summary>
    public StopReason? After(int n, double seconds)
    {
        bool isSolved = Measure(n, seconds);
        return !double.IsFinite(History[^1].Residual) ? StopReason.NotFinite
            : tolerance == 0 ? null
            : isSolved ? StopReason.Converged
            : CheckForStall(n, History[^1].Residual);
    }

    /// <summary>
    /// Tries the certificates again one iteration after a stall, on a difference of iterates over which the steps have
    /// most likely not changed.
    /// </summary>
    public StopReason? RetryCertificates()
    {
        HasStalled = false;
        return FindCertificate();
    }

    /// <summary>Adds the state after n iterations to the history, and says whether it is accurate enough.</summary>
    public bool Measure(int n, double seconds)
    {
        double inNorm = normwise.Measure(), residual = inNorm;
        bool isSettled = distance is not null && (distance.HasSettled(n, inNorm, normwise)
            || (earlier?.Settled is var (reached, then)
                && reached <= accuracy && inNorm <= ResumedResidualGrowth * then));
        double goal = isSettled ? SettledResidualFactor * accuracy : tolerance;
        if (residual <= goal && (isSmall || goal < LooseTolerance))
        {
            residual = Math.Max(residual, componentwise.Value.Measure(normwise.ObjectiveScale));
        }

        History.Add(new(n, seconds, residual, normwise.Objective));
        settled = isSettled && residual <= goal ? (accuracy, earlier?.Settled?.Residual ?? inNorm) : null;
        return residual <= goal;
    }

    /// <summary>If the residual has stalled, looks for a certificate. Floats have too few digits for one.</summary>
    private StopReason? CheckForStall(int n, double residual)
    {
        if (n < StallCheckSpacing * lastStallCheck.Iteration)
        {
            return null;
        }

        var last = lastStallCheck;
        lastStallCheck = (n, residual, normwise.Objective);
        HasStalled = n >= FirstCertificateIteration && !terms[0].MappedPoint.Graph.IsSingle
            && residual >= StallRatio * last.Residual;
        objectiveIsFalling = normwise.Objective < last.Objective;
        return HasStalled ? FindCertificate() : null;
    }

    private StopReason? FindCertificate()
    {
        if (terms[1..].Any(term => !term.Function.IsFinite) && infeasibility.Value.Find() is { } conflicting)
        {
            TermsAtFault = StatedTerms(conflicting);
            return StopReason.Infeasible;
        }

        TermsAtFault = (objectiveIsFalling ? unboundedness.Value.Find(normwise.Objective) : null) ?? [];
        return TermsAtFault.Length > 0 ? StopReason.Unbounded : null;
    }

    /// <summary>The user's terms with a restricted domain behind these; f stands for all merged into it.</summary>
    private Term[] StatedTerms(params TermIterate[] parts) =>
    [
        .. problem.LeadingTerm.Concat(problem.Terms).Where(stated => !stated.Function.IsFinite && parts.Any(part =>
            part.Source is null ? !terms.Any(term => term.Source == stated) : part.Source == stated)),
    ];
}
