using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>Reads a finished run's solution, duals and values, in the terms of the problem as it was stated.</summary>
internal static class Outcome
{
    /// <summary>
    /// The prox step that moves a point into a term's domain, relative to ‖point‖/‖dual‖. It is short, so that the
    /// value there is close to the one at the solution.
    /// </summary>
    private const double DomainStep = 1e-4;

    /// <summary>
    /// The prox step that splits a subgradient, relative to √(rounding level)·‖point‖/‖subgradient‖. As in a finite
    /// difference, a step near that root balances truncation against rounding.
    /// </summary>
    private const double SplittingStep = 0.1;

    /// <summary>x and its duals, from one run of the iteration's formulas.</summary>
    public static (Signal Solution, NdArray[] Duals) Read(Problem problem, Method method, Signal x)
    {
        var pairs = method.Problem.Proximal.Zip(method.Iteration.OfTerms()).ToDictionary(p => p.First.Source, p => p);
        Signal[] signals = [x, .. problem.Terms.Select(Dual)];
        Variable[] kept = [.. signals.Select(signal => new Variable(x.Graph, signal.Layout))];
        x.Graph.Assign([.. kept.Zip(signals, (variable, signal) => variable.Becomes(signal))]);
        return (kept[0].Value, [.. kept[1..].Select(variable => x.Graph.Evaluate(variable.Value))]);

        Signal Dual(Term term)
        {
            var (g, op) = (term.Function, term.Operator);
            bool isActive = pairs.TryGetValue(term, out var found);
            if (g.Lipschitz is not null && !(isActive && found.First.Function == g))
            {
                return g.Gradient(op.Apply(x));
            }

            // A folded term g∘L has the subgradient L*v, from which LL* = θ Id recovers v.
            var slope = isActive ? found.Second.Slope : ShareOfF(method.Problem.F, term, method.Iteration.OfF);
            return isActive && !found.First.IsFolded ? slope : op.Apply(slope) / op.TightBound!.Value;
        }
    }

    /// <summary>
    /// The value and distance of each term at x, and last of f. Given the duals of a solution, a term whose argument
    /// lies just outside its domain takes its value from the prox there.
    /// </summary>
    public static TermResult[] Values(Problem problem, Signal x, NdArray[]? duals)
    {
        var graph = x.Graph;
        Term[] terms = [.. problem.Terms, .. problem.LeadingTerm];
        Signal Dual(Term term) => term.Number > 0
            ? graph.Constant(duals![term.Number - 1])
            : -graph.Sum(x.Shape, problem.Terms.Select(other => other.Operator.Adjoint(Dual(other))));
        double Nearby(Term term)
        {
            var (y, v) = (term.Operator.Apply(x), Dual(term));
            var step = DomainStep * NormRatio(y, v);
            return graph.Evaluate([term.Function.Value(Pair.FromProx(term.Function, y + (step * v), step))])[0];
        }

        double[] numbers = graph.Evaluate([.. terms.SelectMany(term => new[]
        {
            term.Function.IsIndicator ? 0 : term.Function.Value(term.Operator.Apply(x)),
            term.Function.Set?.Gap(term.Operator.Apply(x)).Norm() ?? 0,
        })]);
        return [.. terms.Zip(numbers.Chunk(2), (term, found) => new TermResult(
            term.Name,
            duals is null || double.IsFinite(found[0]) ? found[0] : Nearby(term),
            term.Function.Set is null ? null : found[1]))];
    }

    /// <summary>‖point‖/‖slope‖, the natural unit of a prox step; 1 if either is 0.</summary>
    private static Scalar NormRatio(Signal point, Signal slope) =>
        Scalar.Zip(point.Norm(), slope.Norm(), static (x, s) => x * s > 0 ? x / s : 1);

    /// <summary>
    /// The part of f's subgradient s that belongs to a term merged into f. For f = g + ι_box, g takes the element of ∂g
    /// nearest to s, which a very short prox step finds, and the remainder is normal to the box.
    /// </summary>
    private static Signal ShareOfF(ConvexFunction f, Term term, Pair ofF)
    {
        if (f is not Confined confined)
        {
            return ofF.Slope;
        }

        var step = SplittingStep * Math.Sqrt(Rounding.Of(ofF.Point.Graph)) * NormRatio(ofF.Point, ofF.Slope);
        var ofG = confined.Inner.Pull(ofF.Point + (step * ofF.Slope), step) / step;
        return term.Function.IsIndicator ? ofF.Slope - ofG : ofG;
    }
}
