namespace ProxRepro.Solvers;

/// <summary>How far a dual and its point have moved, and how large they are.</summary>
internal readonly record struct Movement(double DualChange, double Dual, double PointChange, double Point)
{
    /// <summary>The factor, nearest to 1, that makes a step the ratio of the changes, up to a relative noise.</summary>
    public double Factor(double step, double noise)
    {
        double least = (DualChange - (noise * Dual)) / (PointChange + (noise * Point)) / step;
        double most = (DualChange + (noise * Dual)) / Math.Max(0, PointChange - (noise * Point)) / step;

        // The prox sees v/step + Lx, and neither part may drown the other's change in rounding.
        double shortest = Dual > 0 ? Dual / (Point + (0.01 / noise * PointChange)) / step : 0;
        double longest = Dual > 0 ? ((1e-4 * Dual) + DualChange) / (10 * noise * Point) / step : double.MaxValue;
        return Math.Min(longest, Math.Max(shortest, least > 1 ? least : most < 1 ? most : 1));
    }

    /// <summary>The joint movement with another, in the units in which that one's step is 1.</summary>
    public Movement With(Movement other, double step) => new(
        double.Hypot(DualChange, other.DualChange / Math.Sqrt(step)),
        double.Hypot(Dual, other.Dual / Math.Sqrt(step)),
        double.Hypot(PointChange, other.PointChange * Math.Sqrt(step)),
        double.Hypot(Point, other.Point * Math.Sqrt(step)));
}
