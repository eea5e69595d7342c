using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// A term g(Lx) at the current iterate: the point b and the subgradient b* ∈ ∂g(b) that an iteration finds for it.
/// </summary>
/// <param name="Function">g.</param>
/// <param name="Operator">L.</param>
/// <param name="Source">The term as it was stated; null for f, with all that is merged into it.</param>
/// <param name="Pair">(b, b*).</param>
/// <param name="MappedPoint">La, where a is the output of prox f. At a solution it equals b.</param>
internal sealed record TermIterate(
    ConvexFunction Function, LinearOperator Operator, Term? Source, Pair Pair, Signal MappedPoint)
{
    /// <summary>L*b*, this term's summand in the stationarity condition.</summary>
    public Signal Subgradient => Operator.Adjoint(Pair.Slope);

    /// <summary>Whether b can differ from La, so that the term has a primal residual La − b.</summary>
    public bool IsSplit => Pair.Point != MappedPoint;

    /// <summary>
    /// Whether its value says something about the scale of the objective. That of a constraint is 0, and that of a
    /// linear term changes with any shift of the origin.
    /// </summary>
    public bool SetsObjectiveScale =>
        !Function.IsIndicator && (Function is Confined f ? f.Inner : Function).Lipschitz != 0;

    /// <summary>g(La), or g(b) if La may lie just outside the domain.</summary>
    public Scalar Value => Function.IsFinite ? Function.Value(MappedPoint) : Function.Value(Pair);

    /// <summary>
    /// The single squares of a least-squares term. Their gradients may cancel in the sum, which hides their sizes.
    /// </summary>
    public IEnumerable<TermIterate> LeastSquaresParts => Function is LeastSquares squares && Operator is Identity
        ? squares.Parts.Select(part => ByGradient(
            new SquaredError(part.Target, part.Weight), part.Operator, Source, part.Operator.Apply(MappedPoint)))
        : [];

    /// <summary>First f, then the proximal terms, then the gradient terms.</summary>
    public static TermIterate[] Of(Method method)
    {
        var (problem, ofF) = (method.Problem, method.Iteration.OfF);
        return
        [
            new(problem.F, new Identity(problem.Shape), null, ofF, ofF.Point),
            .. problem.Proximal.Zip(method.Iteration.OfTerms(), (term, pair) =>
                new TermIterate(term.Function, term.Operator, term.Source, pair, term.Apply(ofF.Point))),
            .. problem.Smooth.Select(
                term => ByGradient(term.Function, term.Operator, term.Source, term.Apply(ofF.Point))),
        ];
    }

    /// <summary>False for a feasibility problem, where every feasible point is stationary with zero duals.</summary>
    public static bool NeedStationarity(TermIterate[] terms) =>
        !terms.All(term => term.Function.IsIndicator || term.Function is ZeroFunction);

    private static TermIterate ByGradient(ConvexFunction g, LinearOperator op, Term? source, Signal point) =>
        new(g, op, source, Pair.FromGradient(g, point), point);
}
