using ProxRepro.Engine.Formulas;

namespace ProxRepro.Problems;

/// <summary>f + Σ_{i∈I} g_i∘L_i + Σ_{j∈J} h_j∘L_j, with I the proximal terms and J the gradient terms.</summary>
internal sealed class ActiveProblem
{
    private readonly Lazy<ConvexFunction[]> filters;

    public ActiveProblem(Shape shape, ConvexFunction f, IEnumerable<ActiveTerm> terms)
    {
        (Shape, F, Terms) = (shape, f, [.. terms]);
        Proximal = [.. Terms.Where(term => !term.ByGradient)];
        Smooth = [.. Terms.Where(term => term.ByGradient)];
        filters = new(() => Smooth.Any(IsFilter) ? [Rewriting.SumOfSquares(Smooth.Where(IsFilter))] : []);
    }

    public Shape Shape { get; }

    public ConvexFunction F { get; }

    public ActiveTerm[] Terms { get; }

    public ActiveTerm[] Proximal { get; }

    public ActiveTerm[] Smooth { get; }

    /// <summary>Σ_{j∈J} μ_j‖L_j‖².</summary>
    public double Curvature => Smooth.Sum(term => term.Curvature);

    /// <summary>√(Σ_{i∈I} ‖L_i‖²).</summary>
    public double Coupling => Math.Sqrt(Proximal.Sum(term => term.Operator.CustomaryNormSquared));

    public double Beta => Coupling + Curvature;

    /// <summary>Σ_{j∈J} L_j*∇h_j(L_j x). The squared errors of convolutions share one multiplication.</summary>
    public Signal SmoothGradient(Signal x) => x.Graph.Sum(
        Shape,
        x.Graph.PrefersStencils
            ? Smooth.Select(term => term.Gradient(x))
            : Smooth.Where(term => !IsFilter(term)).Select(term => term.Gradient(x))
                .Concat(filters.Value.Select(h => h.Gradient(x))));

    /// <summary>Σ_{i∈I} L_i*v_i + Σ_{j∈J} L_j*∇h_j(L_j x).</summary>
    public Signal Descent(Signal x, IEnumerable<Signal> duals) =>
        x.Graph.Sum(Shape, Proximal.Zip(duals, (term, v) => term.Adjoint(v))) + SmoothGradient(x);

    /// <summary>The same problem with duals kept as spectra where they can be.</summary>
    public ActiveProblem WithSpectralDuals() =>
        new(Shape, F, Terms.Select(term => term with { InSpectrum = term.FitsSpectrum }));

    private static bool IsFilter(ActiveTerm term) =>
        term.Operator.ActsOnSpectrum && term.Function.AsSquaredError is not null;
}
