using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// A nonempty closed convex set. Sets are immutable, and safe to share between threads. To add one, derive from
/// <see cref="CustomSet"/>.
/// </summary>
public abstract class ConvexSet
{
    private protected ConvexSet()
    {
    }

    /// <summary>The shape of its points; null if it is defined for any shape.</summary>
    public virtual Shape? Shape => null;

    /// <summary>Whether it is a product of intervals, so that each element is projected on its own.</summary>
    internal virtual bool IsSeparable => false;

    /// <summary>Whether the projection works on spectra.</summary>
    internal virtual bool ActsOnSpectrum => false;

    /// <summary>The size of the numbers, besides x, whose rounding errors enter a projection.</summary>
    internal virtual double Extent => 0;

    /// <summary>The point of the set nearest to <paramref name="x"/>.</summary>
    public NdArray Project(NdArray x) => Graph.Evaluate(Checked(x), Project);

    /// <summary>Writes the projection to <paramref name="result"/>, which may be <paramref name="x"/>.</summary>
    public void Project(NdArray x, NdArray result) => Graph.EvaluateInto(result, Checked(x), Project);

    /// <summary>The Euclidean distance from <paramref name="x"/> to the set.</summary>
    public double Distance(NdArray x) => Graph.Evaluate(Checked(x), point => Gap(point).Norm());

    /// <summary>{x + shift : x in this set}.</summary>
    public ConvexSet Translated(NdArray shift) => new MovedSet(this, 1, shift);

    /// <summary>{x : Mx in this set}, for an operator with MM* = θ Id.</summary>
    public ConvexSet Preimage(LinearOperator op) => new Preimage(this, op);

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Signal Project(Signal x);

    /// <summary>x − proj x. Override it where it has a form without cancellation.</summary>
    internal virtual Signal Gap(Signal x) => x - Project(x);

    /// <summary>σ_C(y) = sup ⟨x, y⟩ over the set. Override it where it has a closed form.</summary>
    internal virtual Scalar Support(Signal y) => Supremum.Of(this, y, (x, _) => (Project(x), 0));

    /// <summary>For an affine set, the projection onto the directions normal to it, which is linear.</summary>
    internal virtual Signal NormalPart(Signal x) => throw new ArgumentException(
        $"{this} is not known to be affine. Use a point, a hyperplane, an affine set or known frequencies.");

    /// <summary>Throws an <see cref="ArgumentException"/> unless the set has points of this shape.</summary>
    internal virtual void CheckShape(Shape shape) =>
        Require.SameShape(shape, Shape ?? shape, $"The argument of {this}");

    /// <summary>The support function of an affine set, which is finite only on its normals.</summary>
    private protected Scalar AffineSupport(Signal y) =>
        y.Dot(Project(y.Graph.Zero(y.Shape))) + Membership.OfGap((y - NormalPart(y)).Norm(), y.Norm());

    private NdArray Checked(NdArray x)
    {
        CheckShape(x.Shape);
        return x;
    }
}
