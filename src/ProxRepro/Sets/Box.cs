using ProxRepro.Engine;
using ProxRepro.Kernels;

namespace ProxRepro;

/// <summary>{x : lower ≤ x_k ≤ upper for all k}. A bound may be infinite.</summary>
public sealed class Box : ConvexSet
{
    private readonly Clamp clamp;

    /// <summary>Creates the box with the same bounds for every element.</summary>
    public Box(double lower, double upper)
    {
        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
        {
            throw new ArgumentException(
                $"The box [{Require.Show(lower)}, {Require.Show(upper)}] is empty. Give the lower bound first.");
        }

        clamp = new Clamp(lower, upper);
    }

    /// <summary>The arrays with no negative element.</summary>
    public static Box Nonnegative { get; } = new(0, double.PositiveInfinity);

    internal override bool IsSeparable => true;

    /// <inheritdoc/>
    public override string ToString() => $"Box[{Require.Show(clamp.Lower)}, {Require.Show(clamp.Upper)}]";

    internal override Signal Project(Signal x) => x.Map(clamp);
}
