using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Algorithm 3.7, primal-dual forward-backward-forward, for γ &lt; 1/β.</summary>
internal sealed class ForwardBackwardForward : Method
{
    public ForwardBackwardForward(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var gamma = book.Take(
            nameof(Steps.Gamma), book.Given.Gamma ?? DefaultSteps.Over(DefaultSteps.NearBound, problem.Beta));
        book.Below(gamma, 1 / problem.Beta, "1/β");

        var x = State(Start);
        var v = Duals(problem.Proximal);
        var y1 = x.Value - (gamma * problem.Descent(x.Value, v.Select(dual => dual.Value)));
        var p1 = Pair.FromProx(problem.F, y1, gamma);
        var (p2, updates) = (new List<Pair>(), new List<Assignment>());
        foreach (var (term, dual) in problem.Proximal.Zip(v))
        {
            var y2 = dual.Value + (gamma * term.Apply(x.Value));
            p2.Add(Pair.FromProx(term.Function, y2 / gamma, 1 / gamma.Value));

            // v − y₂ + q₂, with q₂ = p₂ + γLp₁.
            updates.Add(dual.Becomes(p2[^1].Slope + (gamma * (term.Apply(p1.Point) - term.Apply(x.Value)))));
        }

        var q1 = p1.Point - (gamma * problem.Descent(p1.Point, p2.Select(pair => pair.Slope)));
        Iteration = new(x, [x.Becomes(x.Value - y1 + q1), .. updates], p1, () => p2) { PointIsInDomain = false };
    }
}
