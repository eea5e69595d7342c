using ProxRepro.Engine;

namespace ProxRepro;

/// <summary>
/// A proper, lower semicontinuous convex function. Functions are immutable, and safe to share between threads.
/// </summary>
public abstract class ConvexFunction
{
    private protected ConvexFunction()
    {
    }

    /// <summary>The shape of its argument; null if it is defined for any shape.</summary>
    public virtual Shape? Shape => null;

    /// <summary>A Lipschitz constant of its gradient; null if it is not smooth.</summary>
    public virtual double? Lipschitz => null;

    /// <summary>Whether it is a sum of functions of one element each.</summary>
    internal virtual bool IsSeparable => false;

    /// <summary>Whether its prox and gradient work on spectra.</summary>
    internal virtual bool ActsOnSpectrum => false;

    /// <summary>The set that it confines its argument to, or measures the distance from.</summary>
    internal virtual ConvexSet? Set => null;

    /// <summary>Whether it is the indicator of <see cref="Set"/>.</summary>
    internal virtual bool IsIndicator => false;

    /// <summary>(w, y) if it is w‖· − y‖²; a null y is zero.</summary>
    internal virtual (double Weight, NdArray? Target)? AsSquaredError => null;

    /// <summary>f(x), which is +∞ outside the domain.</summary>
    public double Value(NdArray x) => Graph.Evaluate(Checked(x), Value);

    /// <summary>prox_{γf}(x), the minimiser of γf + ‖· − x‖²/2.</summary>
    public NdArray Prox(NdArray x, double gamma = 1) =>
        Graph.Evaluate(Checked(x), point => Prox(point, Require.Positive(gamma, "The step γ")));

    /// <summary>Writes prox_{γf}(x) to <paramref name="result"/>, which may be <paramref name="x"/>.</summary>
    public void Prox(NdArray x, double gamma, NdArray result)
    {
        Require.SameShape(result.Shape, x.Shape, "The result");
        Prox(x, gamma).AsSpan().CopyTo(result.AsSpan());
    }

    /// <summary>∇f(x), for a smooth function.</summary>
    public NdArray Gradient(NdArray x) => Lipschitz is null ? throw NotSmooth() : Graph.Evaluate(Checked(x), Gradient);

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Scalar Value(Signal x);

    /// <summary>Where it is natural, write it as x − r: then <see cref="Pull"/> is exactly r.</summary>
    internal abstract Signal Prox(Signal x, Scalar gamma);

    internal virtual Signal Gradient(Signal x) => throw NotSmooth();

    /// <summary>x − prox_{γf}(x), which is γ times a subgradient at the prox.</summary>
    internal virtual Signal Pull(Signal x, Scalar gamma) => x - Prox(x, gamma);

    /// <summary>prox_{σf*}(y) = y − σ prox_{f/σ}(y/σ).</summary>
    internal Signal ConjugateProx(Signal y, Scalar sigma) => sigma * Pull(y / sigma, 1 / sigma);

    /// <summary>Throws an <see cref="ArgumentException"/> unless the function is defined for this shape.</summary>
    internal virtual void CheckShape(Shape shape) => Require.SameShape(shape, Shape ?? shape, $"The argument of {this}");

    private ArgumentException NotSmooth() => new($"{this} is not smooth, so it has no gradient. Use its prox.");

    private NdArray Checked(NdArray x)
    {
        CheckShape(x.Shape);
        return x;
    }
}
