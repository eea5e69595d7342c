using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>φ∘d_C for any even function φ of one variable. <see cref="Penalty"/> is faster for built-in ones.</summary>
internal sealed class FunctionOfDistance : ConvexFunction
{
    private static readonly Shape Number = new(1);

    private readonly ConvexFunction phi;

    public FunctionOfDistance(ConvexFunction phi, ConvexSet set)
    {
        phi.CheckShape(Number);
        (this.phi, Set) = (phi, set);
        var (right, left) = (phi.Prox(NdArray.Vector(1))[0], phi.Prox(NdArray.Vector(-1))[0]);
        if (!(Math.Abs(right + left) <= 1e-9))
        {
            throw new ArgumentException($"{phi} is not even. Give a profile with φ(−t) = φ(t).");
        }
    }

    public override Shape? Shape => Set.Shape;

    public override double? Lipschitz => phi.Lipschitz;

    internal override ConvexSet Set { get; }

    internal override bool IsFinite => phi.IsFinite;

    internal override bool HasOnlyGradient => phi.HasOnlyGradient;

    internal override bool ActsOnSpectrum => Set.ActsOnSpectrum;

    public override string ToString() => $"{phi} of the distance to {Set}";

    internal override Scalar Value(Signal x) => phi.Value(Distance(x));

    internal override Scalar Value(Pair pair) => phi.Value(new Pair(Distance(pair.Point), Length(pair.Slope)));

    internal override Scalar ConjugateValue(Signal y) => Set.Support(y) + phi.ConjugateValue(Length(y));

    internal override Signal Gradient(Signal x) => Outwards(x, phi.Gradient(Distance(x)));

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => Outwards(x, phi.Pull(Distance(x), gamma));

    internal override void CheckShape(Shape shape) => Set.CheckShape(shape);

    private static Signal Length(Signal x) => x.Norm() * x.Graph.Ones(new Layout(Number));

    private Signal Distance(Signal x) => Length(Set.Gap(x));

    /// <summary>The vector of this length that points from the set to x.</summary>
    private Signal Outwards(Signal x, Signal length) =>
        Scalar.Zip(length.Sum(), Set.Gap(x).Norm(), static (wanted, d) => d > 0 ? wanted / d : 0) * Set.Gap(x);
}
