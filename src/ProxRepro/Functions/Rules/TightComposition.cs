using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>g∘M where MM* = θ Id, for which prox_{γ g∘M}(x) = x − M*(Mx − prox_{γθg}(Mx))/θ.</summary>
public sealed class TightComposition : ConvexFunction
{
    private readonly ConvexFunction g;
    private readonly LinearOperator m;
    private readonly double theta;

    /// <summary>Composes a function with an orthonormal transform, a subsampling or another tight operator.</summary>
    public TightComposition(ConvexFunction function, LinearOperator op)
    {
        function.CheckShape(op.OutputShape);
        (g, m) = (function, op);
        theta = Preimage.TightBound(op);
        Set = function.Set?.Preimage(op);
    }

    /// <inheritdoc/>
    public override Shape? Shape => m.InputShape;

    /// <inheritdoc/>
    public override double? Lipschitz => g.Lipschitz * theta;

    internal override ConvexSet? Set { get; }

    internal override bool IsFinite => g.IsFinite;

    internal override bool HasOnlyGradient => g.HasOnlyGradient;

    internal override bool IsIndicator => g.IsIndicator;

    /// <inheritdoc/>
    public override string ToString() => $"{g} ∘ {m}";

    internal override Scalar Value(Signal x) => IsIndicator ? new Indicator(Set!).Value(x) : g.Value(m.Apply(x));

    internal override Scalar Value(Pair pair) => g.Value(new Pair(m.Apply(pair.Point), m.Apply(pair.Slope) / theta));

    internal override Scalar ConjugateValue(Signal y) => Preimage.Conjugate(g.ConjugateValue, m, y);

    internal override Signal Gradient(Signal x) => m.Adjoint(g.Gradient(m.Apply(x)));

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => m.Adjoint(g.Pull(m.Apply(x), theta * gamma)) / theta;
}
