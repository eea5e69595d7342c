using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>Decides whether a point lies in a set, up to rounding.</summary>
internal static class Membership
{
    /// <summary>The relative distance from a set that counts as rounding.</summary>
    public const double RelativeSlack = 1e-9;

    /// <summary>The indicator: 0 if the gap is rounding, against numbers of this size, and else +∞.</summary>
    public static Scalar OfGap(Scalar gap, Scalar size) =>
        Scalar.Zip(gap, size, static (gap, size) => gap <= RelativeSlack * size ? 0 : double.PositiveInfinity);
}
