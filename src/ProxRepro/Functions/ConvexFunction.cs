using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// A proper, lower semicontinuous convex function. Functions are immutable, and safe to share between threads. To add
/// one, derive from <see cref="CustomFunction"/>.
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

    /// <summary>The Lipschitz constant of the gradient of its smooth summand; 0 if it has none.</summary>
    internal virtual double SmoothCurvature => Lipschitz ?? 0;

    /// <summary>Whether it is known to bend, and not just to consist of flat pieces.</summary>
    internal virtual bool IsCurved => SmoothCurvature > 0;

    /// <summary>Whether it is a sum of functions of one element each.</summary>
    internal virtual bool IsSeparable => false;

    /// <summary>Whether it is known to be finite everywhere.</summary>
    internal virtual bool IsFinite => Lipschitz is not null;

    /// <summary>Whether it is finite but not smooth, as a norm is.</summary>
    internal bool IsKinked => IsFinite && Lipschitz is null;

    /// <summary>Whether it groups the values of each pixel across the planes.</summary>
    internal virtual bool GroupsPlanes => false;

    /// <summary>Whether its prox has to be found by gradient steps.</summary>
    internal virtual bool HasOnlyGradient => false;

    /// <summary>Whether its prox and gradient work on spectra.</summary>
    internal virtual bool ActsOnSpectrum => false;

    /// <summary>The set that it confines its argument to, or measures the distance from.</summary>
    internal virtual ConvexSet? Set => null;

    /// <summary>Whether it is the indicator of <see cref="Set"/>.</summary>
    internal virtual bool IsIndicator => false;

    /// <summary>(w, y) if it is w‖· − y‖²; a null y is zero.</summary>
    internal virtual (double Weight, NdArray? Target)? AsSquaredError => null;

    /// <summary>The function times a weight; 0 switches it off.</summary>
    public static ConvexFunction operator *(double weight, ConvexFunction function) =>
        weight == 0 ? ZeroFunction.Instance : weight == 1 ? function : new Rescaled(function, weight, 1, null);

    /// <summary>The function times a weight; 0 switches it off.</summary>
    public static ConvexFunction operator *(ConvexFunction function, double weight) => weight * function;

    /// <summary>f(x), which is +∞ outside the domain.</summary>
    public double Value(NdArray x) => Graph.Evaluate(Checked(x), Value);

    /// <summary>prox_f(x), the minimiser of f + ‖· − x‖²/2.</summary>
    public NdArray Prox(NdArray x) => Prox(x, 1);

    /// <summary>prox_{γf}(x), the minimiser of γf + ‖· − x‖²/2.</summary>
    public NdArray Prox(NdArray x, double gamma) =>
        Graph.Evaluate(Checked(x), point => Prox(point, Require.Positive(gamma, "The step γ")));

    /// <summary>Writes prox_{γf}(x) to <paramref name="result"/>, which may be <paramref name="x"/>.</summary>
    public void Prox(NdArray x, double gamma, NdArray result) =>
        Graph.EvaluateInto(result, Checked(x), point => Prox(point, Require.Positive(gamma, "The step γ")));

    /// <summary>∇f(x), for a smooth function.</summary>
    public NdArray Gradient(NdArray x) => Lipschitz is null ? throw NotSmooth() : Graph.Evaluate(Checked(x), Gradient);

    /// <summary>x ↦ f(x − center).</summary>
    public ConvexFunction Translated(NdArray center) => new Rescaled(this, 1, 1, center);

    /// <summary>x ↦ f(factor·x), for a factor other than 0.</summary>
    public ConvexFunction Dilated(double factor) => new Rescaled(this, 1, factor, null);

    /// <summary>x ↦ f(x) + ⟨slope, x⟩.</summary>
    public ConvexFunction PlusLinear(NdArray slope) => new Tilted(this, slope);

    /// <summary>f*(y) = sup_x ⟨x, y⟩ − f(x). Where that has no closed form, it is found by iteration.</summary>
    public ConvexFunction Conjugate() =>
        this is Conjugate conjugate ? conjugate.Original
        : AsSquaredError is not var (weight, target) ? new Conjugate(this)
        : target is null ? new SquaredError(null, 0.25 / weight)
        : new SquaredError(null, 0.25 / weight).PlusLinear(target);

    /// <summary>The Moreau envelope f □ βq: x ↦ min_p f(p) + β‖x − p‖²/2, whose gradient is β-Lipschitz.</summary>
    public ConvexFunction Envelope(double beta) => new MoreauEnvelope(this, beta);

    /// <summary>βq − f □ βq with q = ‖·‖²/2. For an indicator, it is the generalised Huber function.</summary>
    public ConvexFunction EnvelopeComplement(double beta) => new EnvelopeComplement(this, beta);

    /// <summary>x ↦ f(d_C(x)), where f is an even function of one variable.</summary>
    public ConvexFunction OfDistanceTo(ConvexSet set) => new FunctionOfDistance(this, set);

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Scalar Value(Signal x);

    /// <summary>Where it is natural, write it as x − r: then <see cref="Pull"/> is exactly r.</summary>
    internal abstract Signal Prox(Signal x, Scalar gamma);

    internal virtual Signal Gradient(Signal x) => throw NotSmooth();

    /// <summary>x − prox_{γf}(x), which is γ times a subgradient at the prox.</summary>
    internal virtual Signal Pull(Signal x, Scalar gamma) => x - Prox(x, gamma);

    /// <summary>The prox with a step for each element; null unless it is separable and has that formula.</summary>
    internal virtual Pair? ProxEach(Signal x, Signal steps) => null;

    /// <summary>The value at a point with a known subgradient, which rounding cannot put outside the domain.</summary>
    internal virtual Scalar Value(Pair pair) => IsIndicator ? 0 : Value(pair.Point);

    /// <summary>f*(y). Override it where it has a closed form.</summary>
    internal virtual Scalar ConjugateValue(Signal y)
    {
        (Signal, Scalar) ProxAndValue(Signal x, Scalar gamma)
        {
            var pair = Pair.FromProx(this, x, gamma);
            return (pair.Point, Value(pair));
        }

        return Supremum.Of(this, y, ProxAndValue, Lipschitz is null ? null : Gradient);
    }

    /// <summary>prox_{σf*}(y) = y − σ prox_{f/σ}(y/σ).</summary>
    internal Signal ConjugateProx(Signal y, Scalar sigma) => sigma * Pull(y / sigma, 1 / sigma);

    /// <summary>Throws an <see cref="ArgumentException"/> unless the function is defined for this shape.</summary>
    internal virtual void CheckShape(Shape shape) =>
        Require.SameShape(shape, Shape ?? shape, $"The argument of {this}");

    private ArgumentException NotSmooth() => new($"{this} is not smooth, so it has no gradient. Use its prox.");

    private NdArray Checked(NdArray x)
    {
        CheckShape(x.Shape);
        return x;
    }
}
