using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Where a run starts: at a point with zero duals, or where an earlier run ended.</summary>
internal sealed class Origin
{
    /// <summary>
    /// The secant predictor goes back at most to the previous solution, and forward at most three times the last change
    /// of the weights. Its error grows with the square of that distance.
    /// </summary>
    private const double MinSecantStep = -1, MaxSecantStep = 3;

    /// <summary>The largest sine of the angle between two changes of the weights that count as parallel.</summary>
    private const double MaxSecantSine = 0.1;

    /// <summary>Two values of a term are equal if they differ by at most this fraction, which is rounding.</summary>
    private const double EqualValues = 1e-12;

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
            (StoppingState, Before) = (checkpoint!.StoppingState, checkpoint.Before);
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
    public StoppingState? StoppingState { get; }

    /// <summary>The previous point on a path of weights, for this run's <see cref="Checkpoint"/>.</summary>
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
    /// The step of the secant predictor, as in numerical continuation: the change of the weights as a multiple of their
    /// last change. It is 0 unless the two changes are parallel and of similar size.
    /// </summary>
    private static double Share(double[] factors, double[] last)
    {
        var now = NdArray.Vector([.. factors.Select(f => f - 1)]);
        var then = NdArray.Vector([.. last.Select(f => 1 - (1 / f))]);
        double share = now.Dot(then) / then.Dot(then);
        return share is >= MinSecantStep and <= MaxSecantStep
            && (now - (share * then)).Norm() <= MaxSecantSine * now.Norm() ? share : 0;
    }

    /// <summary>
    /// The factors by which the terms' weights have changed; null if anything else has. The problems are compared by
    /// their terms' values at two points: the earlier solution, and a random perturbation of it.
    /// </summary>
    private double[]? Factors(Problem earlier, Signal x)
    {
        static bool Same(double? a, double? b) => a == b || Math.Abs((a - b) ?? 1) <= EqualValues * Math.Abs(a ?? 0);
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
