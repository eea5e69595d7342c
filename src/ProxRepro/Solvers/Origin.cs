using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Where a run starts: at a point with zero duals, or where an earlier run ended.</summary>
internal sealed class Origin
{
    private readonly Problem problem;
    private readonly SolverResult? previous;
    private readonly SavedDual[] saved;

    public Origin(Graph graph, Problem problem, SolverOptions options)
    {
        (this.problem, previous) = (problem, options.Resume);
        if (previous is not null)
        {
            CheckForm(options.Start, previous);
        }

        var checkpoint = previous?.Checkpoint;
        double[]? factors = checkpoint is null ? null : Factors(checkpoint.Problem, graph.Constant(previous!.Solution));
        var state = options.Algorithm == Algorithm.Auto ? checkpoint?.State : null;
        if (factors is not null && factors.All(factor => factor == 1))
        {
            (Evidence, Before) = (checkpoint!.Evidence, checkpoint.Before);
        }
        else if (factors is not null && state is not null && previous!.Converged)
        {
            Before = (state, factors);
            state = checkpoint!.Before is var (earlier, last) ? state.Beyond(earlier, Share(factors, last)) : state;
        }

        var point = state?.Point ?? previous?.Solution ?? options.Start;
        Array = point is null ? null : Require.FiniteCopy(point, "The start");
        (Point, saved) = (Array is null ? graph.Zero(problem.Shape) : graph.Constant(Array), state?.Duals ?? []);
        Require.SameShape(Point.Shape, problem.Shape, "The start");
    }

    /// <summary>x_0; null for zero.</summary>
    public NdArray? Array { get; }

    public Signal Point { get; }

    /// <summary>That of the earlier run, if the problem is still the same.</summary>
    public Evidence? Evidence { get; }

    /// <summary>For this run's <see cref="Checkpoint"/>.</summary>
    public (SavedState State, double[] Factors)? Before { get; }

    /// <summary>Auto's earlier state for a term, if it used the term in the same way.</summary>
    public SavedDual? Saved(ActiveTerm term) =>
        saved.FirstOrDefault(dual => dual.Number == term.Source.Number && dual.IsFolded == term.IsFolded);

    /// <summary>The first value of a term's dual variable.</summary>
    public Signal Dual(ActiveTerm term)
    {
        var graph = Point.Graph;
        if (previous is null || term.Function is ZeroFunction)
        {
            return graph.Zero(term.Operator.OutputShape);
        }

        Signal Stated(Term of) => graph.Constant(previous.Duals[of.Number - 1]);
        return Saved(term) is { } dual ? graph.Constant(dual.Value)
            : term.Function.Lipschitz is not null ? term.Function.Gradient(term.Operator.Apply(Point))
            : term.Source.Number == 0 ? graph.Zero(problem.Shape)
            : term.IsFolded ? term.Source.Operator.Adjoint(Stated(term.Source))
            : Stated(term.Source);
    }

    /// <summary>
    /// The change of the weights as a multiple of their last change; 0 unless it goes on in that direction, and not
    /// much further. The solutions then lie on a curve, and its secant predicts the next.
    /// </summary>
    private static double Share(double[] factors, double[] last)
    {
        var now = NdArray.Vector([.. factors.Select(f => f - 1)]);
        var then = NdArray.Vector([.. last.Select(f => 1 - (1 / f))]);
        double share = now.Dot(then) / then.Dot(then);
        return share is >= -1 and <= 3 && (now - (share * then)).Norm() <= 0.1 * now.Norm() ? share : 0;
    }

    /// <summary>
    /// The factors by which the terms' weights have changed; null if anything else has. Two points tell: the earlier
    /// solution, and one away from it.
    /// </summary>
    private double[]? Factors(Problem earlier, Signal x)
    {
        static bool Same(double? a, double? b) => a == b || Math.Abs((a - b) ?? 1) <= 1e-12 * Math.Abs(a ?? 0);
        var away = x + x.Abs().Plus(x.Norm() / Math.Sqrt(x.Shape.Length)).Times(0.5 * Probes.Like(x, 1)[0].Plus(1));
        var (before, now) = (Values(earlier), Values(problem));
        double[] factors = [.. before.Zip(now, (old, term) =>
            Same(old.Away.Value, term.Away.Value) ? 1 : term.Away.Value / old.Away.Value)];
        return before.Length == now.Length && factors.Select((factor, k) => factor > 0
            && Same(factor * before[k].Here.Value, now[k].Here.Value)
            && Same(before[k].Here.Distance, now[k].Here.Distance)
            && Same(before[k].Away.Distance, now[k].Away.Distance)).All(holds => holds) ? factors : null;

        (TermResult Here, TermResult Away)[] Values(Problem of) =>
            [.. Outcome.Values(of, x, null).Zip(Outcome.Values(of, away, null))];
    }

    private void CheckForm(NdArray? start, SolverResult result)
    {
        if (start is not null)
        {
            throw new ArgumentException("Both a start and a result to resume from are given. Give one of them.");
        }

        Require.SameShape(result.Solution.Shape, problem.Shape, "The solution to resume from");
        if (!result.Duals.Select(dual => dual.Shape).SequenceEqual(problem.Terms.Select(t => t.Operator.OutputShape)))
        {
            throw new ArgumentException(
                $"The result has duals of shapes ({string.Join(", ", result.Duals.Select(dual => dual.Shape))}), but "
                + $"the terms take ({string.Join(", ", problem.Terms.Select(term => term.Operator.OutputShape))}). "
                + "For a problem of another form, start from the result's Solution.");
        }
    }
}
