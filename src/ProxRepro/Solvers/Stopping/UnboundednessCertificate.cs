using ProxRepro.Engine.Formulas;
using static ProxRepro.Solvers.InfeasibilityCertificate;

namespace ProxRepro.Solvers;

/// <summary>
/// Looks for a certificate that the objective is unbounded below (dual infeasibility): a direction d along which every
/// constraint keeps holding, and for which the recession functions g_k^∞(L_k d) = lim g_k(L_k(x + td))/t have a
/// negative sum. The candidate d is the difference of successive primal iterates, as in Banjac et al. (2019); see
/// <see cref="InfeasibilityCertificate"/>.
/// </summary>
internal sealed class UnboundednessCertificate
{
    /// <summary>The t that stands for the limit: beyond the scale of any data, while t² is far from overflow.</summary>
    private const double Far = 1e40;

    /// <summary>
    /// The violation that a separable constraint may have at that point, relative to ‖tLd‖. It can be tiny because
    /// entries of Ld that cancel are set to exactly 0. Other constraints get the cancellation tolerance.
    /// </summary>
    private const double SeparableTolerance = 1e-20;

    /// <summary>‖Ld‖ is raised by this fraction of ‖L‖‖d‖, so that the allowed violation is not 0 if Ld is.</summary>
    private const double RayFloor = 1e-10;

    /// <summary>
    /// The objective at t must be this many times its present size, about √t, so that a bounded term's value over t is
    /// not taken for a slope.
    /// </summary>
    private const double MinDecrease = 1e20;

    private readonly Term[] terms;
    private readonly Scalar[] slopes;
    private readonly Scalar violation;
    private readonly CompiledProgram program;

    public UnboundednessCertificate(Problem problem, Signal a)
    {
        var previous = Variable.Zero(a.Graph, a.Layout);
        var d = (a - previous.Value).Above(a.Filled(CancellationTolerance * (a - previous.Value).Abs().Max()));
        terms = [.. problem.LeadingTerm, .. problem.Terms];
        (Scalar Slope, Scalar Violation)[] limits = [.. terms.Select(term =>
        {
            // Entries of Ld that cancel are set to exactly 0, or t would magnify what is left of them.
            var (g, op) = (term.Function, term.Operator);
            var ray = Far * op.Apply(d).Above(CancellationTolerance * Probes.Reach(op.Apply, d));
            var end = op.Apply(a) + ray;
            double tolerance = g.IsSeparable ? SeparableTolerance : CancellationTolerance;
            var allowed = tolerance * (ray.Norm() + (RayFloor * Far * op.Norm * d.Norm()));
            return g.IsFinite ? (g.Value(end) / Far, 0) : (
                g.IsIndicator ? 0 : g.Value(g.Prox(end, ProjectionStep)) / Far,
                g.Pull(end, ProjectionStep).Norm() - allowed);
        })];
        slopes = [.. limits.Select(limit => limit.Slope)];
        violation = limits.Select(limit => limit.Violation).Aggregate(Scalar.Max);
        program = a.Graph.Compile([previous.Becomes(a)], [violation, .. slopes]);
    }

    /// <summary>The terms that tend to −∞, if the change of x since the last call is a certificate.</summary>
    public Term[]? Find(double objective)
    {
        program.Run();
        double total = 0, size = 0;
        foreach (var slope in slopes)
        {
            (total, size) = (total + slope.Value, size + Math.Abs(slope.Value));
        }

        double minRate = Math.Max(CancellationTolerance * size, MinDecrease * Math.Abs(objective) / Far);
        return violation.Value <= 0 && -total > minRate ? DecreasingTerms(size) : null;
    }

    private Term[] DecreasingTerms(double size) =>
        [.. terms.Where((_, k) => -slopes[k].Value > CancellationTolerance * size)];
}
