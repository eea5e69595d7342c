namespace ProxRepro;

// The penalties that have names of their own.
public sealed partial class Penalty
{
    /// <summary>weight·Σ w_k|x_k|, the ℓ1 norm.</summary>
    public static Penalty L1(double weight = 1, NdArray? weights = null) =>
        new(Profile.Absolute, null, Grouping.Element, weight, weights);

    /// <summary>weight·‖x‖, the Euclidean norm, not squared.</summary>
    public static Penalty L2(double weight = 1) => new(Profile.Absolute, weight: weight);

    /// <summary>The ℓ1,2 norm, which sums each pixel's norm across the planes. Of a gradient, it is TV.</summary>
    public static Penalty MixedNorm(double weight = 1, NdArray? weights = null) =>
        new(Profile.Absolute, null, Grouping.Pixel, weight, weights);

    /// <summary>l1·‖x‖₁ + l2·‖x‖²/2.</summary>
    public static Penalty ElasticNet(double l1, double l2) => new(Profile.ElasticNet(l1, l2), null, Grouping.Element);

    /// <summary>The Huber function of each pixel's norm. Of a gradient, it is the Gauss-TV function.</summary>
    public static Penalty HuberMixedNorm(double rho, double weight = 1, NdArray? weights = null) =>
        new(Profile.Huber(rho), null, Grouping.Pixel, weight, weights);

    /// <summary>weight·d_C(x).</summary>
    public static Penalty Distance(ConvexSet set, double weight = 1) => new(Profile.Absolute, set, weight: weight);

    /// <summary>weight·Σ max(0, 1 − x_k).</summary>
    public static Penalty Hinge(double weight = 1) => OfMargin(Profile.Absolute, weight);

    /// <summary>weight·Σ max(0, 1 − x_k)²/2.</summary>
    public static Penalty SquaredHinge(double weight = 1) => OfMargin(Profile.HalfSquare, weight);

    /// <summary>The Huber function of max(0, 1 − x_k), summed.</summary>
    public static Penalty ModifiedHuber(double rho, double weight = 1) => OfMargin(Profile.Huber(rho), weight);

    private static Penalty OfMargin(Profile profile, double weight) =>
        new(profile, new Box(1, double.PositiveInfinity), Grouping.Element, weight);
}
