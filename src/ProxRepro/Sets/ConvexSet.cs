using ProxRepro.Engine;

namespace ProxRepro;

/// <summary>A nonempty closed convex set. Sets are immutable, and safe to share between threads.</summary>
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

    /// <summary>The point of the set nearest to <paramref name="x"/>.</summary>
    public NdArray Project(NdArray x) => Graph.Evaluate(Checked(x), Project);

    /// <summary>The Euclidean distance from <paramref name="x"/> to the set.</summary>
    public double Distance(NdArray x) => Graph.Evaluate(Checked(x), point => Gap(point).Norm());

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Signal Project(Signal x);

    /// <summary>x − proj x. Override it where it has a form without cancellation.</summary>
    internal virtual Signal Gap(Signal x) => x - Project(x);

    /// <summary>Throws an <see cref="ArgumentException"/> unless the set has points of this shape.</summary>
    internal virtual void CheckShape(Shape shape) => Require.SameShape(shape, Shape ?? shape, $"The argument of {this}");

    private NdArray Checked(NdArray x)
    {
        CheckShape(x.Shape);
        return x;
    }
}
