using ProxRepro.Engine;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Algorithm 3.9, forward-backward in a renormed primal-dual space, under <see cref="PrimalDualCondition"/>.
/// </summary>
internal sealed class PrimalDual : Method
{
    public PrimalDual(ActiveProblem problem, Signal start, StepBook book)
        : base(problem, start, book)
    {
        var (tau, sigma) = new PrimalDualCondition(problem).Take(book);

        var x = State(Start);
        var v = Duals(problem.Proximal);
        var y1 = x.Value - (tau * problem.Descent(x.Value, v.Select(dual => dual.Value)));
        var next = Pair.FromProx(problem.F, y1, tau);
        var z = (2 * next.Point) - x.Value;
        Pair[] pairs = [.. problem.Proximal.Select((term, i) =>
            Pair.FromProx(term.Function, (v[i].Value / sigma[i]) + term.Apply(z), 1 / sigma[i].Value))];
        Assignment[] updates = [x.Becomes(next.Point), .. v.Zip(pairs, (dual, pair) => dual.Becomes(pair.Slope))];
        Iteration = new(x, updates, next, () => pairs);
    }
}
