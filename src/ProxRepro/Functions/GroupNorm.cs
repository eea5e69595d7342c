using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// weight·Σ_g w_g‖x_g‖ over any partition of the elements into groups g: the penalty of the group lasso. For pixels and
/// rows, a <see cref="Penalty"/> is faster.
/// </summary>
public sealed class GroupNorm : ConvexFunction
{
    private readonly Func<Shape, int[]> groupsOf;
    private readonly string name;
    private readonly double weight;
    private readonly NdArray? weights;

    /// <summary>Creates the norm whose groups are the elements with equal labels.</summary>
    /// <param name="labels">A number for each element, in row-major order.</param>
    /// <param name="weight">The overall weight, above 0.</param>
    /// <param name="weights">The weights w_g ≥ 0 in the order of rising labels; null for ones.</param>
    public GroupNorm(NdArray labels, double weight = 1, NdArray? weights = null)
        : this(Numbered(Require.FiniteCopy(labels, "The array of labels").ToArray()), "group norm", weight, weights)
    {
    }

    private GroupNorm(Func<Shape, int[]> groupsOf, string name, double weight, NdArray? weights) =>
        (this.groupsOf, this.name, this.weight, this.weights) =
        (groupsOf, name, Require.Positive(weight, "The weight"), GroupWeights.Copy(weights));

    /// <summary>For so many stacked arrays of one length: group k holds element k of each.</summary>
    public static GroupNorm Across(int parts, double weight = 1, NdArray? weights = null)
    {
        Require.Positive(parts, "The number of parts");
        return new(
            shape => shape.Length % parts == 0
                ? Tabulate(shape, k => k % (shape.Length / parts))
                : throw new ArgumentException($"An array of shape {shape} does not split into {parts} equal parts."),
            $"group norm across {parts}",
            weight,
            weights);
    }

    /// <summary>The ℓ1 norm of a complex array, which sums the magnitudes.</summary>
    public static GroupNorm ComplexL1(double weight = 1, NdArray? weights = null) => new(
        shape =>
        {
            NdArray.RequireComplex(shape, "The argument of the complex ℓ1 norm");
            return Tabulate(shape, k => (k / shape.PlaneLength / 2 * shape.PlaneLength) + (k % shape.PlaneLength));
        },
        "complex ‖·‖₁",
        weight,
        weights);

    internal override bool IsFinite => true;

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)} {name}";

    internal override Scalar Value(Signal x) => weight * x.Call(Split(x).SumOfNorms);

    /// <summary>The indicator of the dual ball, whose distance is the size of the prox.</summary>
    internal override Scalar ConjugateValue(Signal y) => Membership.OfGap(Prox(y, 1).Norm(), y.Norm());

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => x.Call(Split(x).Clip, x.Shape, weight * gamma);

    internal override void CheckShape(Shape shape) =>
        GroupWeights.Check(this, weights, groupsOf(shape).Max() + 1, shape);

    private static int[] Tabulate(Shape shape, Func<int, int> group) =>
        [.. Enumerable.Range(0, shape.Length).Select(group)];

    private static Func<Shape, int[]> Numbered(double[] labels)
    {
        double[] distinct = [.. labels.Distinct().Order()];
        int[] groups = Array.ConvertAll(labels, label => Array.BinarySearch(distinct, label));
        return shape => shape.Length == groups.Length
            ? groups
            : throw new ArgumentException(
                $"There are {groups.Length} labels, but an array of shape {shape} takes one for each element.");
    }

    private Partition Split(Signal x) =>
        x.Graph.Shared((this, x.Shape), () => new Partition(groupsOf(x.Shape), weights?.ToArray()));

    /// <summary>Each element's group, numbered from 0, and a number for each group to work in.</summary>
    private sealed class Partition(int[] groups, double[]? weights)
    {
        private readonly double[] each = new double[groups.Max() + 1];

        public double SumOfNorms(ReadOnlySpan<double> x)
        {
            SumSquares(x);
            return each.Select((square, g) => (weights?[g] ?? 1) * Math.Sqrt(square)).Sum();
        }

        /// <summary>Projects each group onto the ball of radius τw_g.</summary>
        public void Clip(ReadOnlySpan<double> x, double threshold, Span<double> result)
        {
            SumSquares(x);
            for (int g = 0; g < each.Length; g++)
            {
                double radius = threshold * (weights?[g] ?? 1);
                each[g] = each[g] == 0 ? 1 : Math.Min(1, radius / Math.Sqrt(each[g]));
            }

            for (int k = 0; k < x.Length; k++)
            {
                result[k] = each[groups[k]] * x[k];
            }
        }

        private void SumSquares(ReadOnlySpan<double> x)
        {
            Array.Clear(each);
            for (int k = 0; k < x.Length; k++)
            {
                each[groups[k]] += x[k] * x[k];
            }
        }
    }
}
