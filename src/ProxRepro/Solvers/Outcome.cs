using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>Reads a finished run's solution, duals and values, in the terms of the problem as it was stated.</summary>
internal static class Outcome
{
    public static NdArray[] Duals(Problem problem, Method method, Signal x)
    {
        var pairs = method.Problem.Proximal.Zip(method.Iteration.OfTerms()).ToDictionary(p => p.First.Source, p => p);
        return [.. problem.Terms.Select(term => method.Graph.Evaluate(Dual(term)))];

        Signal Dual(Term term)
        {
            var (g, op) = (term.Function, term.Operator);
            bool isActive = pairs.TryGetValue(term, out var found);
            if (g.Lipschitz is not null && !(isActive && found.First.Function == g))
            {
                return g.Gradient(op.Apply(x));
            }

            // A folded term has the slope L*v, and LL* = θ Id gives v back.
            var slope = isActive ? found.Second.Slope : ShareOfF(method.Problem.F, term, method.Iteration.OfF);
            return isActive && !found.First.IsFolded ? slope : op.Apply(slope) / op.TightBound!.Value;
        }
    }

    public static (double Objective, TermResult[] Terms) Values(Problem problem, Signal x)
    {
        static Scalar Value(ConvexFunction? g, Signal at) => g is null or { IsIndicator: true } ? 0 : g.Value(at);
        Signal[] images = [.. problem.Terms.Select(term => term.Operator.Apply(x))];
        int count = images.Length;
        double[] numbers = x.Graph.Evaluate(
        [
            .. problem.Terms.Select((term, k) => Value(term.Function, images[k])),
            .. problem.Terms.Select((term, k) => term.Function.Set?.Gap(images[k]).Norm() ?? 0),
            Value(problem.Function, x),
        ]);
        return (
            numbers[..count].Sum() + numbers[^1],
            [.. problem.Terms.Select((term, k) =>
                new TermResult(term.Name, numbers[k], term.Function.Set is null ? null : numbers[count + k]))]);
    }

    /// <summary>
    /// The part of the slope of f that belongs to a term merged into it. Where f = g + ι_box, the subgradient of g
    /// nearest to the whole slope leaves a normal to the box; a very short prox step finds it.
    /// </summary>
    private static Signal ShareOfF(ConvexFunction f, Term term, Pair ofF)
    {
        if (f is not Confined confined)
        {
            return ofF.Slope;
        }

        var step = 1e-8 * Scalar.Zip(ofF.Point.Norm(), ofF.Slope.Norm(), static (x, s) => x * s > 0 ? x / s : 1);
        var ofG = confined.Inner.Pull(ofF.Point + (step * ofF.Slope), step) / step;
        return term.Function.IsIndicator ? ofF.Slope - ofG : ofG;
    }
}
