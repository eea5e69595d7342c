using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// weight·Σ_g w_g φ(d_C(x_g)): a profile φ of the distance to a set C, summed over groups g of elements. Its prox moves
/// each group straight towards its projection, by d − prox_{γφ}(d).
/// </summary>
public sealed partial class Penalty : ConvexFunction
{
    private readonly Profile profile;
    private readonly ConvexSet set;
    private readonly Grouping grouping;
    private readonly double weight;
    private readonly NdArray? weights;

    /// <summary>Creates the penalty.</summary>
    /// <param name="profile">φ.</param>
    /// <param name="set">C; null for the origin. With groups, it must be a box or a point.</param>
    /// <param name="grouping">The groups.</param>
    /// <param name="weight">The overall weight, above 0.</param>
    /// <param name="weights">The weights w_g ≥ 0, one per element, pixel or row; null for ones.</param>
    public Penalty(
        Profile profile,
        ConvexSet? set = null,
        Grouping grouping = Grouping.Whole,
        double weight = 1,
        NdArray? weights = null)
    {
        ArgumentNullException.ThrowIfNull(profile);
        (this.profile, this.grouping, this.weight) = (profile, grouping, Require.Positive(weight, "The weight"));
        (Set, this.set) = (set, set ?? new Singleton());
        if (grouping != Grouping.Whole && !this.set.IsSeparable)
        {
            throw new ArgumentException(
                $"{set} does not split into groups. Use a box or a point, or group the whole array.");
        }

        this.weights = GroupWeights.Copy(weights);
        Lipschitz = profile.Lipschitz * weight * (this.weights?.Max() ?? 1);
    }

    /// <inheritdoc/>
    public override Shape? Shape => set.Shape;

    /// <inheritdoc/>
    public override double? Lipschitz { get; }

    internal override ConvexSet? Set { get; }

    internal override bool IsSeparable => grouping == Grouping.Element;

    internal override bool IsFinite => true;

    internal override bool GroupsPlanes => grouping == Grouping.Pixel;

    internal override bool ActsOnSpectrum => set.ActsOnSpectrum;

    internal override (double Weight, NdArray? Target)? AsSquaredError =>
        profile == Profile.HalfSquare && weights is null && set is Singleton point ? (weight / 2, point.Point) : null;

    /// <inheritdoc/>
    public override string ToString()
    {
        bool plain = profile == Profile.Absolute, ofNorm = set is Singleton { Point: null };
        string size = ofNorm ? "‖·‖" : $"distance to {set}", each = plain ? size : $"{profile} of {size}";
        return (weight == 1 ? "" : $"{Require.Show(weight)} ") + (weights is null ? "" : "weighted ") + grouping switch
        {
            Grouping.Whole => each,
            Grouping.Element when plain && ofNorm => "‖·‖₁",
            Grouping.Pixel when plain && ofNorm => "‖·‖₁,₂",
            _ => $"{each} per {grouping.ToString().ToLowerInvariant()}",
        };
    }

    internal override Scalar Value(Signal x)
    {
        var gap = set.Gap(x);
        if (grouping == Grouping.Whole)
        {
            return weight * profile.Value(gap.Norm());
        }

        var sizes = Sizes(gap);
        return weight / (grouping == Grouping.Row ? x.Shape.Columns : 1) * profile.Value(sizes).Dot(Weights(sizes));
    }

    internal override Signal Gradient(Signal x)
    {
        var gap = set.Gap(x);
        if (grouping == Grouping.Whole)
        {
            return weight * profile.SlopeRatio(gap.Norm()) * gap;
        }

        var sizes = Sizes(gap);
        return weight * gap.Times(profile.SlopeRatio(sizes).Times(Weights(sizes)));
    }

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma)
    {
        var gap = set.Gap(x);
        if (grouping == Grouping.Whole)
        {
            return profile.PullRatio(gap.Norm(), weight * gamma) * gap;
        }

        var sizes = Sizes(gap);
        var each = weights is null ? null : Weights(sizes);
        return grouping == Grouping.Element
            ? profile.Pull(gap, weight * gamma, each)
            : gap.Times(profile.PullRatio(sizes, weight * gamma, each));
    }

    internal override Pair? ProxEach(Signal x, Signal steps)
    {
        var pull = IsSeparable ? profile.Pull(set.Gap(x), weight, steps.Times(Weights(x))) : null;
        return pull is null ? null : new(x - pull, pull.Over(steps));
    }

    /// <summary>σ_C(y) + Σ_g w_g φ*(‖y_g‖/w_g), where σ_C is the support function.</summary>
    internal override Scalar ConjugateValue(Signal y)
    {
        var sizes = grouping == Grouping.Whole ? y.Norm() * y.Graph.Ones(new Layout(new Shape(1))) : Sizes(y).Abs();
        var (values, excess) = profile.Conjugate(sizes, weight * Weights(sizes));
        return set.Support(y) + Membership.OfGap(excess.Norm(), sizes.Norm())
            + (values.Sum() / (grouping == Grouping.Row ? y.Shape.Columns : 1));
    }

    internal override void CheckShape(Shape shape)
    {
        set.CheckShape(shape);
        int groups = grouping switch
        {
            Grouping.Element => shape.Length,
            Grouping.Pixel => shape.PlaneLength,
            Grouping.Row => shape.Planes * shape.Rows,
            _ => 0,
        };
        GroupWeights.Check(this, weights, groups, shape);
    }

    /// <summary>The groups' distances; single elements keep their sign, which an even profile ignores.</summary>
    private Signal Sizes(Signal gap) => grouping switch
    {
        Grouping.Pixel => gap.PixelNorms(),
        Grouping.Row => gap.RowNorms(),
        _ => gap,
    };

    private Signal Weights(Signal sizes) =>
        weights is null ? sizes.Graph.Ones(sizes.Layout)
        : grouping != Grouping.Row ? sizes.Graph.Constant(weights, sizes.Layout)
        : sizes.Graph.Constant(sizes.Graph.Shared((this, sizes.Shape), () =>
        {
            var repeated = new NdArray(sizes.Shape);
            for (int row = 0; row < weights.Length; row++)
            {
                repeated.AsSpan().Slice(row * sizes.Shape.Columns, sizes.Shape.Columns).Fill(weights[row]);
            }

            return repeated;
        }));
}
