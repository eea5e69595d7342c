using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// What Auto decides from a problem's structure: the metric of its primal step, and each term's role.
/// </summary>
internal sealed class AutoPlan
{
    /// <summary>
    /// The ratio of an operator's row norms, or column norms, above which a scalar step gives way to a diagonal or a
    /// Cholesky metric. Those cost more to set up, but a scalar step slows down with the ratio.
    /// </summary>
    public const double BadlyScaled = 100;

    /// <summary>The same for giving up an FFT solve or single precision, which are worth more.</summary>
    public const double VeryBadlyScaled = 1e4;

    private readonly OrderedDictionary<Term, string> reasons = [];

    public AutoPlan(Graph graph, Problem problem, Activation activation)
    {
        // An f with only a gradient becomes a term.
        bool movesF = problem.Function is { HasOnlyGradient: true, Lipschitz: not null };
        Term[] stated = [.. problem.Terms, .. movesF ? problem.LeadingTerm : []];
        Metric = Choose(graph, problem.Shape, stated);
        Problem = Rewriting.Absorb(
            new ActiveProblem(
                problem.Shape,
                (movesF ? null : problem.Function) ?? ZeroFunction.Instance,
                stated.Select(term => Assign(term, activation))),
            term => Metric is Metric.Uniform || !Rewriting.IsSumOfSquares(term.Source));

        // If there is only f, a zero term is added: its dual step sets the step of a proximal point method.
        SplitsF = Metric is not Metric.Uniform && Problem.F is not ZeroFunction;
        bool needsStep = Problem.Proximal.Length == 0 && Problem.Curvature == 0;
        var extra = SplitsF ? Problem.F : needsStep ? ZeroFunction.Instance : null;
        Extra = extra is null ? [] : [new(new Term(0, extra, new Identity(problem.Shape), Activation.Split, "f"))];
        ActiveTerm[] split = [.. Problem.Proximal, .. Extra];
        RowWeights = Metric.WeighsRows
            ? Equilibration.Weights(split, Problem.Smooth.SelectMany(term => Operators(term.Source)), problem.Shape)
            : new NdArray?[split.Length];
    }

    public Metric Metric { get; }

    /// <summary>Its gradient terms include the squares that the metric solves for exactly.</summary>
    public ActiveProblem Problem { get; }

    /// <summary>Whether f is split off like a term, because its prox is known only for a uniform metric.</summary>
    public bool SplitsF { get; }

    /// <summary>A last proximal term that was not stated, if one is needed.</summary>
    public ActiveTerm[] Extra { get; }

    /// <summary>For each proximal term and the extra one, the first weights of its rows, if it has any.</summary>
    public NdArray?[] RowWeights { get; }

    public string Description => string.Join(" ", reasons.Select(pair => $"It uses {pair.Key} "
        + (Problem.Terms.Any(term => term.Source == pair.Key) ? $"{pair.Value}." : "by its prox, as part of f.")));

    /// <summary>The (c, L) for which Σ c L*L bounds the curvature of a gradient term.</summary>
    public static IEnumerable<Metric.Part> Curvature(ActiveTerm term) =>
        term is { Function: LeastSquares squares, Operator: Identity }
            ? squares.Parts.Select(part => new Metric.Part(2 * part.Weight, part.Operator))
            : [new(term.Function.Lipschitz!.Value, term.Operator)];

    private static IEnumerable<LinearOperator> Operators(Term term) =>
        term is { Function: LeastSquares squares, Operator: Identity }
            ? squares.Parts.Select(part => part.Operator)
            : [term.Operator];

    private static Metric Choose(Graph graph, Shape shape, Term[] terms)
    {
        LinearOperator[] operators = [.. terms.SelectMany(Operators)];
        bool isSmall = shape.Length <= LinearOperator.LargestProbedInput;
        if (isSmall && !operators.All(op => op.HasCirculantGram) && Metric.Factored.TryCreate(operators) is { } small)
        {
            return small;
        }

        // A general matrix has only the constant Fourier bound ‖L‖². In a smooth term, that would dominate the metric
        // and leave an FFT solve no better than a scalar step.
        bool IsFlat(LinearOperator op) => op.HasFlatSymbol(graph);
        bool IsGeneral(LinearOperator op) =>
            IsFlat(op) && op is { HasCirculantGram: false, HasDiagonalGram: false, TightBound: null };
        var isSmooth = terms.ToLookup(term => term.Function.Lipschitz is not null);
        bool lacksFft = isSmooth[true].SelectMany(Operators).Any(IsGeneral) || operators.All(IsFlat);
        bool isBadlyScaled = operators.Any(op => op.Unevenness > (lacksFft ? BadlyScaled : VeryBadlyScaled));

        // Scalar steps are slowest where a term that is not smooth has a general matrix.
        bool wantsFactor = isBadlyScaled
            || (lacksFft && isSmooth[false].SelectMany(Operators).Any(op => op.HasEntries && IsGeneral(op)));
        return wantsFactor && !isSmall && !graph.IsSingle && Metric.Factored.TryCreate(operators) is { } found ? found
            : !lacksFft ? new Metric.Circulant()
            : isBadlyScaled ? new Metric.PerColumn()
            : new Metric.Uniform();
    }

    private ActiveTerm Assign(Term term, Activation overall)
    {
        var choice = Rewriting.Choice(term, overall);
        if (Rewriting.IsSumOfSquares(term) && choice is Activation.Auto or Activation.Proximal
            && Metric is not Metric.Uniform && Operators(term).All(Metric.Captures))
        {
            reasons[term] = "by its prox, inside the primal step, where it costs nothing more";
            return Rewriting.Activate(term, Activation.Gradient);
        }

        var active = Rewriting.Activate(term, choice);
        reasons[term] = active.Use + (term.Function.Lipschitz is null ? ", as it is not smooth"
            : choice != Activation.Auto ? ", as asked"
            : active.ByGradient ? ", as it has no prox of its own"
            : ", so that its step is not limited by the Lipschitz constant of its gradient");
        return active;
    }
}
