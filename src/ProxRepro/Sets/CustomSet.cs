using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// The base of your own sets, which <see cref="Check"/> tests. Arrays are row-major. A result starts as zeros and never
/// overlaps the input. Methods run on the thread that called the solver.
/// </summary>
/// <param name="shape">The shape of its points; null if it is defined for any shape.</param>
public abstract class CustomSet(Shape? shape = null) : ConvexSet
{
    /// <inheritdoc/>
    public sealed override Shape? Shape => shape;

    /// <summary>Writes the point of the set nearest to x.</summary>
    protected abstract void ComputeProjection(ReadOnlySpan<double> x, Shape shape, Span<double> result);

    // One delegate for each shape, so that equal calls are made once.
    internal sealed override Signal Project(Signal x) => x.Call(
        x.Graph.Shared<ArrayMap>((this, x.Shape), () => (point, _, result) =>
        {
            result.Clear();
            ComputeProjection(point, x.Shape, result);
        }),
        x.Shape);
}
