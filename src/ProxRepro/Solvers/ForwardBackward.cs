using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Algorithm 3.1: x ← prox_{γf}(x − γ∇h(x)), for γ &lt; 2/β.</summary>
internal sealed class ForwardBackward : Method
{
    public ForwardBackward(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var gamma = book.Take(
            nameof(Steps.Gamma), book.Given.Gamma ?? DefaultSteps.Over(DefaultSteps.ForwardBackwardStep, problem.Beta));
        book.Below(gamma, 2 / problem.Beta, "2/β");

        var x = State(Start);
        var next = Pair.FromProx(problem.F, x.Value - (gamma * problem.SmoothGradient(x.Value)), gamma);
        Iteration = new(x, [x.Becomes(next.Point)], next, () => []);
    }
}
