using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Looks in the drift d of x for a proof that the objective has no lower bound: far along d, every constraint still
/// holds, and the objective has fallen in proportion to the distance.
/// </summary>
internal sealed class Runaway
{
    private const double Far = 1e40;

    private readonly Term[] terms;
    private readonly Scalar[] slopes;
    private readonly Scalar violation;
    private readonly CompiledProgram program;

    public Runaway(Problem problem, Signal a)
    {
        var before = Variable.Zero(a.Graph, a.Layout);
        var d = (a - before.Value).Above(a.Filled(Conflict.Cancelled * (a - before.Value).Abs().Max()));
        terms = [.. problem.LeadingTerm, .. problem.Terms];
        (Scalar Slope, Scalar Violation)[] ends = [.. terms.Select(term =>
        {
            // What cancels in Ld is taken as exactly 0, or the distance would blow it up.
            var (g, op) = (term.Function, term.Operator);
            var way = Far * op.Apply(d).Above(Conflict.Cancelled * Probes.Reach(op.Apply, d));
            var end = op.Apply(a) + way;
            double slack = g.IsSeparable ? 1e-20 : Conflict.Cancelled;
            var allowed = slack * (way.Norm() + (1e-10 * Far * op.Norm * d.Norm()));
            return g.IsFinite ? (g.Value(end) / Far, 0) : (
                g.IsIndicator ? 0 : g.Value(g.Prox(end, Conflict.TinyStep)) / Far,
                g.Pull(end, Conflict.TinyStep).Norm() - allowed);
        })];
        slopes = [.. ends.Select(end => end.Slope)];
        violation = ends.Select(end => end.Violation).Aggregate(Scalar.Max);
        program = a.Graph.Compile([before.Becomes(a)], [violation, .. slopes]);
    }

    /// <summary>The terms that fall without end, as far as the drift since the last call proves it.</summary>
    public Term[]? Find(double objective)
    {
        program.Run();
        double total = 0, size = 0;
        foreach (var slope in slopes)
        {
            (total, size) = (total + slope.Value, size + Math.Abs(slope.Value));
        }

        return violation.Value <= 0 && -total > Math.Max(Conflict.Cancelled * size, 1e20 * Math.Abs(objective) / Far)
            ? Culprits(size)
            : null;
    }

    private Term[] Culprits(double size) => [.. terms.Where((_, k) => -slopes[k].Value > Conflict.Cancelled * size)];
}
