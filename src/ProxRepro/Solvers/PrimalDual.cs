using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Algorithm 3.9, forward-backward in a renormed primal-dual space, under <see cref="PrimalDualCondition"/>.
/// </summary>
internal sealed class PrimalDual : Method
{
    public PrimalDual(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var (tau, sigma) = new PrimalDualCondition(problem).Take(book);

        var x = State(Start);
        var v = Duals(problem.Proximal);

        // Where both x and z are needed as spectra, one transform of x_{n+1} serves for z and for the next iteration.
        var spectrum = Mirror(x, problem.Smooth.Any(t => t.InSpectrum) && problem.Proximal.Any(t => t.InSpectrum));
        var y1 = x.Value - (tau * problem.Descent(x.Value, v.Select(dual => dual.Value)));
        var next = Pair.FromProx(problem.F, y1, tau);
        Assignment[] primal = [.. spectrum.Append(x).Select(copy => copy.Becomes(next.Point))];
        var z = (2 * next.Point) - x.Value;
        Pair[] pairs = [.. problem.Proximal.Select((term, i) =>
            Pair.FromProx(term.Function, (v[i].Value / sigma[i]) + term.Apply(z), 1 / sigma[i].Value))];
        Assignment[] updates = [.. primal, .. v.Zip(pairs, (dual, pair) => dual.Becomes(pair.Slope))];
        Iteration = new(x, updates, next, () => pairs);
    }
}
