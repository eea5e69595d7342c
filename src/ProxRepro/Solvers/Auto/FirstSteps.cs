using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>The initial dual steps. Each is a curvature taken from the problem, so it scales with the data.</summary>
internal static class FirstSteps
{
    /// <summary>
    /// A smooth term's σ, as a fraction of its Lipschitz constant. Small dual steps allow the long primal steps that a
    /// distant start needs, and <see cref="StepBalancer"/> corrects a poor guess within a few updates.
    /// </summary>
    private const double ShareOfOwnCurvature = 0.3;

    /// <summary>A nonsmooth term's σ‖L‖², as a fraction of the smooth terms' curvature; small likewise.</summary>
    private const double ShareOfTotalCurvature = 0.02;

    /// <summary>Prox steps far beyond the scale of any data, and far apart from each other.</summary>
    private const double LongStep = 1e40, LongerStep = 1e60;

    /// <summary>The given ones, or those that an earlier run ended with where they fit, or new ones.</summary>
    public static DualStep[] For(AutoPlan plan, ActiveTerm[] terms, Origin start, double[]? given)
    {
        var graph = start.Point.Graph;
        var fresh = new Lazy<double[]>(() => Sigmas(plan.Problem, terms, start.Array));
        return [.. terms.Zip(plan.RowWeights).Select((pair, i) =>
        {
            var (term, first) = pair;
            var saved = start.Saved(term) is { } dual && dual.RowWeights?.Shape == first?.Shape ? dual : null;

            // Row weights encode the active set and adapt slowly, so they are reused only for the same problem.
            var weights = start.StoppingState is null ? null : saved?.RowWeights;
            return new DualStep(
                term,
                graph.Input(given?[i] ?? saved?.Sigma ?? fresh.Value[i], Pace.WithParameters),
                first is null ? null : new(graph, first, weights, plan.Metric.Reweighs(term.Operator)));
        })];
    }

    private static double[] Sigmas(ActiveProblem problem, ActiveTerm[] terms, NdArray? start)
    {
        double curvature = problem.Curvature + (problem.F.Lipschitz ?? 0)
            + problem.Proximal.Sum(term => (term.Function.Lipschitz ?? 0) * term.Operator.NormSquared);
        curvature = curvature > 0 ? curvature * ShareOfTotalCurvature : Probe(problem, start);
        return [.. terms.Select(term => term.Function.Lipschitz > 0
            ? ShareOfOwnCurvature * term.Function.Lipschitz.Value
            : curvature / (term.Operator.NormSquared > 0 ? term.Operator.NormSquared : 1))];
    }

    /// <summary>
    /// A curvature for a problem with no smooth term: the change of the objective over a typical distance, divided by
    /// the square of that distance.
    /// </summary>
    private static double Probe(ActiveProblem problem, NdArray? from)
    {
        using var graph = new Graph();
        var start = from is null ? graph.Zero(problem.Shape) : graph.Constant(from);
        (ConvexFunction G, LinearOperator L)[] terms =
            [(problem.F, new Identity(problem.Shape)), .. problem.Terms.Select(term => (term.Function, term.Operator))];

        // A very long prox step lands on a term's minimiser, unless it has none and a longer step goes further.
        Scalar Reach(ConvexFunction g, LinearOperator op, double step) =>
            g.Prox(op.Apply(start), step).Norm() / op.Norm;
        double[] reaches = graph.Evaluate(
            [.. terms.SelectMany(t => new[] { Reach(t.G, t.L, LongStep), Reach(t.G, t.L, LongerStep) })]);
        double size = reaches.Chunk(2).Where(pair => pair[1] < 2 * pair[0]).Select(pair => pair[0])
            .Where(reach => reach > 0).DefaultIfEmpty(1).Max();

        var noise = Probes.Noise(problem.Shape);
        var probe = size / noise.Norm() * graph.Constant(noise);
        double change = graph.Evaluate(
            [.. terms.Select(term => term.G.Value(term.L.Apply(probe)) - term.G.Value(term.L.Apply(0 * probe)))])
            .Where(double.IsFinite).Sum(Math.Abs);
        return (change > 0 ? change : 1) / (size * size);
    }
}
