using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>{x : x ≥ 0, Σ x_k = total}.</summary>
/// <param name="total">Zero or more.</param>
public sealed class Simplex(double total = 1) : ConvexSet
{
    private readonly double total = Require.Nonnegative(total, "The simplex's total");

    /// <inheritdoc/>
    public override string ToString() => $"Simplex({Require.Show(total)})";

    /// <summary>
    /// Writes max(x − τ, 0) for the τ that gives the total; the result may be x. Newton's method on that convex,
    /// piecewise linear sum reaches τ from below in a few passes, with no sorting.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    internal static void Project(ReadOnlySpan<double> x, double total, Span<double> result)
    {
        // With the largest element moved to 0, the result is accurate however far away x is.
        TensorPrimitives.Subtract(x, TensorPrimitives.Max(x), result);
        double level = -total;
        while (NewtonStep(result, total, level) is var next && next > level)
        {
            level = next;
        }

        TensorPrimitives.Subtract(result, level, result);
        TensorPrimitives.Max(result, 0, result);
    }

    internal override Signal Project(Signal x) => x.Call(Project, x.Shape, total);

    internal override Scalar Support(Signal y) => total * y.Call(TensorPrimitives.Max);

    [MethodImpl(Loop.Hot)]
    private static double NewtonStep(ReadOnlySpan<double> x, double total, double level)
    {
        Vector<double> sums = default, counts = default, levels = new(level);
        for (; x.Length >= Vector<double>.Count; x = x[Vector<double>.Count..])
        {
            var values = new Vector<double>(x);
            var above = Vector.GreaterThanOrEqual<double>(values, levels);
            (sums, counts) = (sums + (values & above), counts + (Vector<double>.One & above));
        }

        double sum = Vector.Sum(sums), count = Vector.Sum(counts);
        foreach (double value in x)
        {
            (sum, count) = value >= level ? (sum + value, count + 1) : (sum, count);
        }

        return (sum - total) / count;
    }
}
