using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Looks for a certificate of primal infeasibility, as in Farkas' lemma. Let n_k be an outward normal to the domain of
/// term k at the point p_k. Every feasible x has Σ⟨n_k, L_k x − p_k⟩ ≤ 0. If Σ L_k*n_k = 0, that sum does not depend on
/// x, so a positive value at any x proves that none is feasible.
/// </summary>
/// <remarks>
/// The n_k come from the differences of successive dual iterates, which for ADMM converge to such a certificate:
/// Banjac, Goulart, Stellato and Boyd, "Infeasibility detection in the alternating direction method of multipliers for
/// convex optimization", J. Optim. Theory Appl. 183, 2019.
/// </remarks>
internal sealed class InfeasibilityCertificate
{
    /// <summary>As its step tends to 0, a prox tends to the projection onto the closure of the domain.</summary>
    public const double ProjectionStep = 1e-60;

    /// <summary>
    /// A sum counts as 0 if it is below this fraction of its summands. A larger value finds certificates sooner, but
    /// takes more constraints that are only nearly parallel for parallel.
    /// </summary>
    public const double CancellationTolerance = 1e-6;

    /// <summary>The gap must exceed this fraction of the products in it, which is far above their rounding.</summary>
    private const double MinRelativeGap = 1e-10;

    /// <summary>An entry of Σ L_k*n_k below this fraction of the largest summand is taken for rounding.</summary>
    private const double RoundingFloor = 1e-13;

    /// <summary>
    /// A term is reported if its L_k*n_k is at least this fraction of the largest: well above what counts as 0.
    /// </summary>
    private const double MinReportedContribution = 1e3 * CancellationTolerance;

    private readonly TermIterate[] terms;
    private readonly Scalar gap, minGap, uncancelled;
    private readonly Scalar[] contributions;
    private readonly CompiledProgram program;

    public InfeasibilityCertificate(TermIterate[] all)
    {
        var (a, graph) = (all[0].MappedPoint, all[0].MappedPoint.Graph);
        terms = [.. all.Where(term => !term.Function.IsFinite)];
        Variable[] previousDuals = [.. terms.Select(term => Variable.Zero(graph, term.MappedPoint.Layout))];

        // Going far along the dual difference and projecting back gives an exact normal close to that direction.
        (Signal Normal, Signal Point)[] supports = [.. terms.Zip(previousDuals, (term, previous) =>
        {
            var (b, difference) = (term.Pair.Point, term.Pair.Slope - previous.Value);
            var far = Scalar.Zip(b.Norm() + term.MappedPoint.Norm(), difference.Norm(), static (size, d) =>
                d > 0 ? (size > 0 ? size : d) / (CancellationTolerance * d) : 1);
            var pair = Pair.FromProx(term.Function, b + (far * difference), ProjectionStep);
            return (ProjectionStep / far * pair.Slope, pair.Point);
        })];
        gap = Scalar.Sum(terms.Zip(supports, (term, s) => s.Normal.Dot(term.MappedPoint - s.Point)));
        minGap = MinRelativeGap
            * Scalar.Sum(terms.Zip(supports, (term, s) => s.Normal.Abs().Dot(term.MappedPoint.Abs() + s.Point.Abs())));
        Signal[] magnitudes = [.. terms.Zip(supports, (term, s) => Probes.Reach(term.Operator.Adjoint, s.Normal))];
        contributions = [.. magnitudes.Select(each => each.Norm())];

        // A user's matrix may scale its columns unequally, so each entry must then cancel relative to its own summands.
        var magnitude = graph.Sum(a.Shape, magnitudes);
        double floor = terms.Any(term => term.Operator.HasEntries) ? RoundingFloor : CancellationTolerance;
        var sum = graph.Sum(a.Shape, terms.Zip(supports, (term, s) => term.Operator.Adjoint(s.Normal)));
        uncancelled = (sum.Abs() - (CancellationTolerance * magnitude).Plus(floor * magnitude.Max())).Max();
        Assignment[] copies = [.. previousDuals.Zip(terms, (previous, term) => previous.Becomes(term.Pair.Slope))];
        program = graph.Compile(copies, [gap, minGap, uncancelled, .. contributions]);
    }

    /// <summary>The conflicting terms, if the change of the duals since the last call is a certificate.</summary>
    public TermIterate[]? Find()
    {
        program.Run();
        return uncancelled.Value == 0 && gap.Value > minGap.Value ? ConflictingTerms() : null;
    }

    private TermIterate[] ConflictingTerms() =>
    [
        .. terms.Where((_, k) => contributions[k].Value > MinReportedContribution * contributions.Max(c => c.Value)),
    ];
}
