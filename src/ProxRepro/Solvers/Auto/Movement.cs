namespace ProxRepro.Solvers;

/// <summary>The norms of Δv, v, LΔx and Lx for one term or one row, from which its dual step is balanced.</summary>
internal readonly record struct Movement(double DualChange, double Dual, double PointChange, double Point)
{
    /// <summary>Δv must exceed by this factor the rounding in step·Lx, which caps the step.</summary>
    public const double DualMargin = 10;

    /// <summary>In that cap, this fraction of v is added to Δv, so that Δv = 0 does not force a step of 0.</summary>
    private const double DualChangeFloor = 1e-4;

    /// <summary>The rounding in v/step may be this fraction of LΔx, which bounds the step from below.</summary>
    private const double PointRoundingFraction = 0.01;

    /// <summary>
    /// The factor that takes a step to ‖Δv‖/‖LΔx‖. Rounding makes that ratio an interval, of which the point nearest to
    /// the present step is taken.
    /// </summary>
    public double Factor(double step, double roundoff)
    {
        double least = (DualChange - (roundoff * Dual)) / (PointChange + (roundoff * Point)) / step;
        double most = (DualChange + (roundoff * Dual)) / Math.Max(0, PointChange - (roundoff * Point)) / step;

        // The prox is applied to v/step + Lx, so the rounding of either summand must not hide the other's change.
        double shortest = Dual > 0 ? Dual / (Point + (PointRoundingFraction / roundoff * PointChange)) / step : 0;
        double longest = Dual > 0
            ? ((DualChangeFloor * Dual) + DualChange) / (DualMargin * roundoff * Point) / step
            : double.MaxValue;
        return Math.Min(longest, Math.Max(shortest, least > 1 ? least : most < 1 ? most : 1));
    }

    /// <summary>Adds another term's norms in quadrature, after scaling them so that its step is 1.</summary>
    public Movement With(Movement other, double step) => new(
        double.Hypot(DualChange, other.DualChange / Math.Sqrt(step)),
        double.Hypot(Dual, other.Dual / Math.Sqrt(step)),
        double.Hypot(PointChange, other.PointChange * Math.Sqrt(step)),
        double.Hypot(Point, other.Point * Math.Sqrt(step)));
}
