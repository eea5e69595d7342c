using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Algorithm 3.3: a forward-backward step from x_n + (n − 1)/(n + α)·(x_n − x_{n−1}), for γ ≤ 1/β and α &gt; 2.
/// </summary>
internal sealed class InertialForwardBackward : Method
{
    private readonly StepValue alpha;
    private readonly Input inertia;

    public InertialForwardBackward(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var gamma = book.Take(nameof(Steps.Gamma), book.Given.Gamma ?? DefaultSteps.Over(1, problem.Beta));
        alpha = book.Take(nameof(Steps.Alpha), book.Given.Alpha ?? DefaultSteps.InertialDamping);
        book.Below(gamma, 1 / problem.Beta, "1/β", included: true);
        book.Demand(gamma, () => gamma.Schedule.Constant is not null, () => "must be a constant");
        book.Demand(alpha, () => alpha.Current > 2, () => "must lie in (2, ∞)");
        inertia = Graph.Input(0, Pace.EveryRun);

        Variable x = State(Start), previous = State(Start);
        var z = ((1 + inertia.Value) * x.Value) - (inertia.Value * previous.Value);
        var next = Pair.FromProx(problem.F, z - (gamma * problem.SmoothGradient(z)), gamma);
        Iteration = new(x, [x.Becomes(next.Point), previous.Becomes(x.Value)], next, () => []);
    }

    public override void Advance(int n)
    {
        inertia.Set((n - 1) / (n + alpha.Current));
        base.Advance(n);
    }
}
