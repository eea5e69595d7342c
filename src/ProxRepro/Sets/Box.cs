using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>{x : lower_k ≤ x_k ≤ upper_k for all k}. A bound may be infinite.</summary>
public sealed class Box : ConvexSet
{
    private readonly Clamp clamp;
    private readonly (NdArray Lower, NdArray Upper)? bounds;

    /// <summary>Creates the box with the same bounds for every element.</summary>
    public Box(double lower, double upper)
    {
        CheckInterval(lower, upper);
        clamp = new Clamp(lower, upper);
    }

    /// <summary>Creates the box with bounds for each element.</summary>
    public Box(NdArray lower, NdArray upper)
    {
        Require.SameShape(upper.Shape, lower.Shape, "The array of upper bounds");
        for (int k = 0; k < lower.Length; k++)
        {
            CheckInterval(lower[k], upper[k]);
        }

        bounds = (lower.CopyUnlessFrozen(), upper.CopyUnlessFrozen());
    }

    /// <summary>The arrays with no negative element.</summary>
    public static Box Nonnegative { get; } = new(0, double.PositiveInfinity);

    /// <inheritdoc/>
    public override Shape? Shape => bounds?.Lower.Shape;

    internal override bool IsSeparable => true;

    /// <inheritdoc/>
    public override string ToString() =>
        bounds is null ? $"Box[{Require.Show(clamp.Lower)}, {Require.Show(clamp.Upper)}]" : "Box";

    internal override Signal Project(Signal x) => bounds is var (lower, upper)
        ? x.AtLeast(x.Graph.Constant(lower)).AtMost(x.Graph.Constant(upper))
        : x.Map(clamp);

    internal override Scalar Support(Signal y) => bounds is var (lower, upper)
        ? Side(y, y.Graph.Constant(upper)) + Side(-y, -y.Graph.Constant(lower))
        : Side(y, y.Filled(clamp.Upper)) + Side(-y, y.Filled(-clamp.Lower));

    /// <summary>Σ y_k·bound_k over the y_k above 0, of which those at an infinite bound must be rounding.</summary>
    private static Scalar Side(Signal y, Signal bound)
    {
        var rising = y.AtLeast(y.Filled(0));
        var bounded = rising.Zip(bound, default(WhereFinite));
        return bounded.Dot(bound.Zip(bound, default(WhereFinite)))
            + Membership.OfGap((rising - bounded).Norm(), y.Norm());
    }

    private static void CheckInterval(double lower, double upper)
    {
        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
        {
            throw new ArgumentException(
                $"The box [{Require.Show(lower)}, {Require.Show(upper)}] is empty. Give the lower bound first.");
        }
    }

    private readonly record struct WhereFinite : IFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T y, T s)
            where T : struct, ILanes<T> => T.IfLess(y, double.PositiveInfinity, x, 0);
    }
}
