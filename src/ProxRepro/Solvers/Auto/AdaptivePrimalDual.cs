using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Auto's method: Algorithm 3.9, over-relaxed, with 1/τ replaced by a metric M ⪰ Σ σ_i L_i*L_i + (curvature of the
/// gradient terms). Where M is exact this is ADMM. The σ_i adapt, and slow runs are extrapolated.
/// </summary>
internal sealed class AdaptivePrimalDual : Method
{
    private readonly AutoPlan plan;
    private readonly Lazy<StepBalancer> balancer;
    private readonly Anderson anderson;

    public AdaptivePrimalDual(ActiveProblem problem, Signal start, AutoPlan plan)
        : base(problem, start, book: null)
    {
        this.plan = plan;
        var (shape, metric) = (problem.Shape, plan.Metric);
        var terms = problem.Proximal.Concat(plan.Extra).ToArray();
        var sigma = FirstSteps.For(problem, terms, start).Select(s => Graph.Input(s, Pace.WithParameters)).ToArray();
        Metric.Part[] parts =
        [
            .. terms.Select((term, i) => new Metric.Part(sigma[i].Value, term.Operator)),
            .. problem.Smooth.SelectMany(AutoPlan.Curvature),
        ];

        // Squares make it a proximal point method, which takes any λ < 2; other gradient steps need λ < 3/2.
        double lambda = problem.Smooth.All(term => Rewriting.IsSumOfSquares(term.Source)) ? 1.65 : 1.4;

        Variable x = State(Start), point = State(Start);
        Variable[] v = [.. terms.Select(term => State(Graph.Zero(term.Operator.OutputShape), term.DualLayout))];
        var spectrum = Mirror(x, wanted: metric is Metric.Circulant);

        var descent = Graph.Sum(shape, terms.Select((term, i) => term.Adjoint(v[i].Value)))
            + problem.SmoothGradient(x.Value);
        var y = x.Value - metric.Solve(descent, parts);
        var next = Pair.FromProx(plan.SplitsF ? ZeroFunction.Instance : problem.F, y, 1 / Metric.Bound(parts));
        var move = next.Point - x.Value;
        var z = x.Value + (2 * move);
        Pair[] pairs = [.. terms.Select((term, i) =>
            Pair.FromProx(term.Function, (v[i].Value / sigma[i].Value) + term.Apply(z), 1 / sigma[i].Value))];

        var ofF = plan.SplitsF ? pairs[^1] : next;
        Assignment[] updates =
        [
            .. spectrum.Append(x).Select(copy => copy.Becomes(copy.Value + (lambda * move))),
            .. v.Select((dual, i) => dual.Becomes(((1 - lambda) * dual.Value) + (lambda * pairs[i].Slope))),
            point.Becomes(ofF.Point),
        ];
        Iteration = new(point, updates, ofF, () => pairs[..problem.Proximal.Length]);

        balancer = new(() => new StepBalancer(
            spectrum.FirstOrDefault(x), v, sigma, (i, change) => metric.Size(terms[i].Operator, change)));

        // The iteration is nonexpansive in nearly the joint norm of these images of a change of (x, v).
        var slack = Metric.Bound(terms.Length == 0 ? parts : parts.Where(part => !metric.Captures(part.Operator)));
        anderson = new Anderson([x, .. v], spectrum, change =>
        [
            .. terms.Select((term, i) =>
                sigma[i].Value.Sqrt() * (term.Apply(change[0]) - (change[i + 1] / sigma[i].Value))),
            .. slack.IsZero ? [] : new[] { (slack / 10).Sqrt() * change[0] },
        ]);
    }

    public override string Description =>
        $"Auto chose a primal-dual method whose primal step is {plan.Metric.Description}. {plan.Description} "
        + $"Dual steps rebalanced: {balancer.Value.Changes} times. Anderson extrapolations kept: {anderson.Kept}.";

    public override void Advance(int n)
    {
        Program.Run();
        if (balancer.Value.After(n + 1))
        {
            anderson.Forget();
        }

        anderson.After(n + 1);
    }
}
