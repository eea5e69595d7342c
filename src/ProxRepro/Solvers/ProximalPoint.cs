using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Martinet's method: x ← prox_{γf}(x), for any γ &gt; 0.</summary>
internal sealed class ProximalPoint : Method
{
    public ProximalPoint(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var gamma = book.Take(nameof(Steps.Gamma), book.Given.Gamma ?? DefaultSteps.Resolvent(problem));

        var x = State(Start);
        var next = Pair.FromProx(problem.F, x.Value, gamma);
        Iteration = new(x, [x.Becomes(next.Point)], next, () => []);
    }
}
