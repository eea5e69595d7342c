using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro;

/// <summary>
/// Minimise f(x) + Σ g_k(L_k x). A problem is immutable, and is stated once for all algorithms and activations.
/// </summary>
public sealed class Problem
{
    private readonly Term[] terms = [];

    /// <summary>Creates a problem with no f and no terms yet.</summary>
    public Problem(Shape shape)
        : this(shape, function: null)
    {
    }

    /// <summary>Creates a problem with no terms yet. Its function f, if any, is used through its prox.</summary>
    public Problem(Shape shape, ConvexFunction? function)
    {
        Require.Positive(shape.Length, "The number of unknowns");
        function?.CheckShape(shape);
        (Shape, Function) = (shape, function);
    }

    /// <summary>Creates a problem whose solution must lie in a set.</summary>
    public Problem(Shape shape, ConvexSet constraint)
        : this(shape, new Indicator(constraint))
    {
    }

    private Problem(Problem start, Term term)
        : this(start.Shape, start.Function) => terms = [.. start.terms, term];

    /// <summary>The shape of x.</summary>
    public Shape Shape { get; }

    /// <summary>f; null if there is none.</summary>
    public ConvexFunction? Function { get; }

    /// <summary>The terms in the order in which they were added, which per-term steps follow.</summary>
    public IReadOnlyList<Term> Terms => terms.AsReadOnly();

    /// <summary>f, if there is one, as the term of number 0.</summary>
    internal Term[] LeadingTerm =>
        Function is null ? [] : [new(0, Function, new Identity(Shape), Activation.Auto, null)];

    /// <summary>This problem with the term g(Lx) added. Without an operator, L is the identity.</summary>
    public Problem Add(
        ConvexFunction function,
        LinearOperator? op = null,
        Activation activation = Activation.Auto,
        string? name = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        var term = new Term(terms.Length + 1, function, op ?? new Identity(Shape), activation, name);
        try
        {
            Require.SameShape(term.Operator.InputShape, Shape, "The operator's input");
            function.CheckShape(term.Operator.OutputShape);
        }
        catch (ArgumentException mismatch)
        {
            throw new ArgumentException($"The shapes in {term} do not fit. {mismatch.Message}", mismatch);
        }

        return activation == Activation.Gradient && function.Lipschitz is null
            ? throw new ArgumentException($"There is no gradient of {term}: it is not smooth. Activate it by its prox.")
            : new Problem(this, term);
    }

    /// <summary>The objective at x; +∞ where a constraint fails.</summary>
    public double Value(NdArray x)
    {
        Require.SameShape(x.Shape, Shape, "The point");
        return Graph.Evaluate(x, point =>
            (Function?.Value(point) ?? 0)
                + Scalar.Sum(terms.Select(term => term.Function.Value(term.Operator.Apply(point)))));
    }

    /// <summary>β = √(Σ‖L_i‖²) over the proximal terms + Σ μ_j‖L_j‖² over the gradient terms, with ‖D‖² = 8.</summary>
    public double Beta(Activation activation) => Rewriting.Activate(this, activation).Beta;

    /// <inheritdoc/>
    public override string ToString()
    {
        var parts = terms.Select(term => term.Name).Prepend(Function?.ToString()).OfType<string>();
        return $"minimise {string.Join(" + ", parts.DefaultIfEmpty("0"))} over {Shape}";
    }
}
