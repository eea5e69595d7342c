using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>A term's dual step S: a number σ, times a weight for each row if the term has those.</summary>
internal sealed class DualStep(ActiveTerm term, Input sigma, RowWeights? rows)
{
    public ActiveTerm Term => term;

    public Input Sigma => sigma;

    public RowWeights? Rows => rows;

    /// <summary>L*SL.</summary>
    public Metric.Part Part => new(sigma.Value, term.Operator, rows);

    /// <summary>S⁻¹v.</summary>
    public Signal Divide(Signal v) => rows is null ? v / sigma.Value : v.Times(Inverse(rows));

    /// <summary>√S·y.</summary>
    public Signal Weigh(Signal y) => sigma.Value.Sqrt() * (rows is null ? y : y.Times(rows.Value.Sqrt()));

    /// <summary>The pair from the term's prox with step S⁻¹.</summary>
    public Pair Prox(Signal y) => rows is null
        ? Pair.FromProx(term.Function, y, 1 / sigma.Value)
        : Pair.Of(y, at => term.Function.ProxEach(at, Inverse(rows))!);

    private Signal Inverse(RowWeights weights) => (sigma.Value * weights.Value).Inverse();
}
