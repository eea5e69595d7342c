using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Algorithm 3.5 for f + g, for any constant γ &gt; 0 and λ &lt; 2. Its iterate is the output of prox f.
/// </summary>
internal sealed class DouglasRachford : Method
{
    public DouglasRachford(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var gamma = book.Take(nameof(Steps.Gamma), book.Given.Gamma ?? DefaultSteps.Resolvent(problem));
        var lambda = book.Take(nameof(Steps.Lambda), book.Given.Lambda ?? DefaultSteps.Relaxation);
        book.Demand(gamma, () => gamma.Schedule.Constant is not null, () => "must be a constant");

        // Σ λ_n(2 − λ_n) = ∞ lets a varying λ touch 2, but not a constant one.
        book.Below(lambda, 2, "the limit of over-relaxation", included: lambda.Schedule.Constant is null);
        var g = problem.Terms is [var term] ? term.Function : ZeroFunction.Instance;

        var v = Graph.Sum(problem.Shape, problem.Terms.Select(start.Dual));
        Variable y = State(Start + (gamma * v)), point = State(Start);
        var z = Pair.FromProx(g, y.Value, gamma);
        var x = Pair.FromProx(problem.F, (2 * z.Point) - y.Value, gamma);
        var next = y.Value + (lambda * (x.Point - z.Point));
        Iteration = new(point, [point.Becomes(x.Point), y.Becomes(next)], x, () => problem.Terms.Select(_ => z));
    }
}
