using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : Σ|x_k| ≤ radius}.</summary>
/// <param name="radius">Zero or more.</param>
public sealed class L1Ball(double radius) : ConvexSet
{
    private readonly double radius = Require.Nonnegative(radius, "The ball's radius");

    /// <inheritdoc/>
    public override string ToString() => $"L1Ball({Require.Show(radius)})";

    /// <summary>Outside the ball, the magnitudes go to the simplex and the signs stay.</summary>
    internal static void Project(ReadOnlySpan<double> x, double radius, Span<double> result)
    {
        TensorPrimitives.Abs(x, result);
        if (TensorPrimitives.Sum<double>(result) > radius)
        {
            Simplex.Project(result, radius, result);
        }

        TensorPrimitives.CopySign(result, x, result);
    }

    internal override Signal Project(Signal x) => x.Call(Project, x.Shape, radius);

    internal override Scalar Support(Signal y) => radius * y.Abs().Max();
}
