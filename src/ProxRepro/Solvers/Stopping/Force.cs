using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>A function g of Lx, with the pair (b, b*) that an iteration finds for it. It pulls on x by L*b*.</summary>
/// <param name="Function">g.</param>
/// <param name="Operator">L.</param>
/// <param name="Source">The term as it was stated; null for f, with all that is merged into it.</param>
/// <param name="Pair">(b, b*).</param>
/// <param name="Image">La, for the point a of f's pair. At a solution it is b.</param>
internal sealed record Force(ConvexFunction Function, LinearOperator Operator, Term? Source, Pair Pair, Signal Image)
{
    public Signal Pull => Operator.Adjoint(Pair.Slope);

    /// <summary>Whether b can differ from La.</summary>
    public bool IsSplit => Pair.Point != Image;

    /// <summary>Whether its value is a scale: a constraint has none, and a linear term's follows any offset.</summary>
    public bool HasValue => !Function.IsIndicator && (Function is Confined f ? f.Inner : Function).Lipschitz != 0;

    /// <summary>g(La), or g(b) if La may lie just outside the domain.</summary>
    public Scalar Value => Function.IsFinite ? Function.Value(Image) : Function.Value(Pair);

    /// <summary>The forces within a sum of squares, which may cancel in its own.</summary>
    public IEnumerable<Force> Squares => Function is LeastSquares squares && Operator is Identity
        ? squares.Parts.Select(part =>
            ByGradient(new SquaredError(part.Target, part.Weight), part.Operator, Source, part.Operator.Apply(Image)))
        : [];

    /// <summary>Those of f, of the proximal terms and of the gradient terms.</summary>
    public static Force[] Of(Method method)
    {
        var (problem, ofF) = (method.Problem, method.Iteration.OfF);
        return
        [
            new(problem.F, new Identity(problem.Shape), null, ofF, ofF.Point),
            .. problem.Proximal.Zip(method.Iteration.OfTerms(), (term, pair) =>
                new Force(term.Function, term.Operator, term.Source, pair, term.Apply(ofF.Point))),
            .. problem.Smooth.Select(
                term => ByGradient(term.Function, term.Operator, term.Source, term.Apply(ofF.Point))),
        ];
    }

    /// <summary>With only constraints, zero forces balance at any feasible point.</summary>
    public static bool MustBalance(Force[] forces) =>
        !forces.All(force => force.Function.IsIndicator || force.Function is ZeroFunction);

    private static Force ByGradient(ConvexFunction g, LinearOperator op, Term? source, Signal image) =>
        new(g, op, source, Pair.FromGradient(g, image), image);
}
