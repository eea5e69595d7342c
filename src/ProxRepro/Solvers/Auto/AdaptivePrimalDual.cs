using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Auto's method: Algorithm 3.9, over-relaxed, with 1/τ replaced by a metric M ⪰ Σ L_i*S_i L_i + (curvature of the
/// gradient terms). With equality this is ADMM. <see cref="StepBalancer"/> adapts the dual steps S_i, and
/// <see cref="Anderson"/> accelerates long runs.
/// </summary>
/// <remarks>
/// The relaxed iteration is that of Condat, J. Optim. Theory Appl. 158, 2013, and Vũ, Adv. Comput. Math. 38, 2013. The
/// constants in this folder are heuristic, and no fit of them is on record, so each comment says what its constant
/// trades off. AutoTests and the Auto benchmark suite check them together.
/// </remarks>
internal sealed class AdaptivePrimalDual : Method
{
    /// <summary>
    /// λ if all gradient terms are quadratic. The iteration is then a proximal point method, which converges for any
    /// λ &lt; 2; this is in the range of 1.5 to 1.8 that is customary for ADMM.
    /// </summary>
    private const double QuadraticRelaxation = 1.65;

    /// <summary>λ with other gradient terms, a little below their bound of 3/2.</summary>
    private const double GradientRelaxation = 1.4;

    /// <summary>
    /// Where M only bounds a part, Anderson's norm should include the excess of M over that part. This fraction of the
    /// bound stands in for the excess, which would cost more operator applications.
    /// </summary>
    private const double MetricExcess = 0.1;

    private readonly AutoPlan plan;
    private readonly Variable x;
    private readonly Variable[] v;
    private readonly DualStep[] steps;
    private readonly Input lambda;
    private readonly double relaxation;
    private readonly bool adapts;
    private readonly Lazy<StepBalancer> balancer;
    private readonly Anderson anderson;

    public AdaptivePrimalDual(ActiveProblem problem, Origin start, AutoPlan plan, double[]? fixedSteps)
        : base(problem, start, book: null)
    {
        var (shape, metric) = (problem.Shape, plan.Metric);
        ActiveTerm[] terms = [.. problem.Proximal, .. plan.Extra];
        (this.plan, steps, adapts) = (plan, FirstSteps.For(plan, terms, start, fixedSteps), fixedSteps is null);
        Metric.Part[] parts = [.. steps.Select(step => step.Part), .. problem.Smooth.SelectMany(AutoPlan.Curvature)];

        bool isQuadratic = problem.Smooth.All(term => Rewriting.IsSumOfSquares(term.Source));
        relaxation = isQuadratic ? QuadraticRelaxation : GradientRelaxation;

        // A first step that solves a least-squares problem lands near the solution, so over-relaxing would overshoot.
        bool solvesSquares = problem.Smooth.Any(term => Rewriting.IsSumOfSquares(term.Source));
        lambda = Graph.Input(solvesSquares ? 1 : relaxation, Pace.EveryRun);

        x = State(Start);
        v = [.. terms.Select(term => State(start.Dual(term), term.DualLayout))];
        var point = State(Start);
        var spectrum = Mirror(x, wanted: metric is Metric.Circulant);

        var descent = Graph.Sum(shape, terms.Select((term, i) => term.Adjoint(v[i].Value)))
            + problem.SmoothGradient(x.Value);
        var y = x.Value - metric.Solve(descent, parts);
        var next = Pair.FromProx(plan.SplitsF ? ZeroFunction.Instance : problem.F, y, 1 / Metric.Bound(parts));
        var move = next.Point - x.Value;
        var z = x.Value + (2 * move);
        Pair[] pairs = [.. steps.Select((step, i) => step.Prox(step.Divide(v[i].Value) + terms[i].Apply(z)))];

        var ofF = plan.SplitsF ? pairs[^1] : next;
        Assignment[] updates =
        [
            .. spectrum.Append(x).Select(copy => copy.Becomes(copy.Value + (lambda.Value * move))),
            .. v.Select((vi, i) => vi.Becomes(((1 - lambda.Value) * vi.Value) + (lambda.Value * pairs[i].Slope))),
            point.Becomes(ofF.Point),
        ];
        Iteration = new(point, updates, ofF, () => pairs[..problem.Proximal.Length]);

        balancer = new(() => new StepBalancer(spectrum.FirstOrDefault(x), v, steps, metric, solvesSquares));

        // Anderson measures a change of (x, v) in about the norm in which the iteration is nonexpansive.
        Metric.Part[] bounded = [.. parts.Where(part => terms.Length == 0 || !metric.Captures(part.Operator))];
        anderson = new Anderson([x, .. v], spectrum, change =>
        [
            .. steps.Select((step, i) => step.Weigh(terms[i].Apply(change[0]) - step.Divide(change[i + 1]))),
            .. Metric.Bound(bounded).IsZero ? [] : new[] { Math.Sqrt(MetricExcess) * metric.Weigh(change[0], bounded) },
        ]);
    }

    public override string Description =>
        $"Auto chose a primal-dual method whose primal step is {plan.Metric.Description}. {plan.Description} "
        + $"Dual steps rebalanced: {(balancer.IsValueCreated ? balancer.Value.Changes : 0)} times. "
        + $"Anderson extrapolations kept: {anderson.Kept}.";

    public override void Advance(int n)
    {
        Program.Run();
        lambda.Set(relaxation);
        if (!adapts)
        {
            return;
        }

        if (balancer.Value.After(n + 1))
        {
            anderson.Restart();
        }

        anderson.After(n + 1);
    }

    public override SavedState Save() => new(Graph.Evaluate(x.Value), [.. steps.Select((step, i) => new SavedDual(
        step.Term.Source.Number,
        step.Term.IsFolded,
        Graph.Evaluate(v[i].Value),
        step.Sigma.Current,
        step.Rows is { } rows ? new NdArray(rows.First.Shape, rows.Current) : null))]);
}
