using ProxRepro.Engine.Formulas;

namespace ProxRepro.Problems;

/// <summary>A term g(Lx) as an algorithm uses it: by gradient or by prox, after any folding.</summary>
/// <param name="Source">The term as it was stated.</param>
/// <param name="Function">g.</param>
/// <param name="Operator">L.</param>
/// <param name="ByGradient">Whether it is used through ∇g.</param>
internal sealed record ActiveTerm(Term Source, ConvexFunction Function, LinearOperator Operator, bool ByGradient)
{
    /// <summary>The term as it was stated, used through its prox.</summary>
    public ActiveTerm(Term source)
        : this(source, source.Function, source.Operator, false)
    {
    }

    public bool IsFolded => Operator != Source.Operator;

    /// <summary>Its activation in words.</summary>
    public string Use =>
        ByGradient ? "by its gradient" : IsFolded ? "by its prox, with the operator folded in" : "by its prox";

    /// <summary>Whether the whole term can be worked on spectra, so that its dual may be kept as one.</summary>
    public bool FitsSpectrum =>
        (Function.ActsOnSpectrum && (Operator is Identity || Operator.ActsOnSpectrum))
        || (Operator.ActsOnSpectrum && Function.AsSquaredError is not null);

    /// <summary>Whether its dual is kept as a spectrum.</summary>
    public bool InSpectrum { get; init; }

    public Layout DualLayout => new(Operator.OutputShape, InSpectrum);

    /// <summary>μ‖L‖², the Lipschitz constant of the gradient of g∘L.</summary>
    public double Curvature => Function.Lipschitz!.Value * Operator.CustomaryNormSquared;

    /// <summary>Lx, in the domain of the dual.</summary>
    public Signal Apply(Signal x) => InSpectrum ? Operator.Apply(x).Spectrum().Image() : Operator.Apply(x);

    public Signal Adjoint(Signal v) => Operator.Adjoint(v);

    public Signal Gradient(Signal x) => Adjoint(Function.Gradient(Apply(x)));

    public override string ToString() => Source.ToString();
}
