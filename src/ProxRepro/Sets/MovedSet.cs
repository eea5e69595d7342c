using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : factor·x − shift ∈ C}.</summary>
internal sealed class MovedSet : ConvexSet
{
    private readonly ConvexSet set;
    private readonly double factor;
    private readonly NdArray? shift;

    public MovedSet(ConvexSet set, double factor, NdArray? shift)
    {
        (this.set, this.factor) = (set, factor);
        if (shift is not null)
        {
            set.CheckShape(shift.Shape);
            this.shift = Require.FiniteCopy(shift, "The center");
        }
    }

    public override Shape? Shape => shift?.Shape ?? set.Shape;

    internal override bool IsSeparable => set.IsSeparable;

    internal override bool ActsOnSpectrum => set.ActsOnSpectrum;

    internal override double Extent => (set.Extent + (shift?.Norm() ?? 0)) / Math.Abs(factor);

    public override string ToString() => $"moved {set}";

    internal override Signal Project(Signal x) => (set.Project(Moved(x)) + Shift(x)) / factor;

    internal override Signal Gap(Signal x) => set.Gap(Moved(x)) / factor;

    internal override Signal NormalPart(Signal x) => set.NormalPart(x);

    internal override Scalar Support(Signal y) => set.Support(y / factor) + (y.Dot(Shift(y)) / factor);

    private Signal Moved(Signal x) => (factor * x) - Shift(x);

    private Signal Shift(Signal x) => shift is null ? x.Graph.Zero(x.Shape) : x.Graph.Constant(shift);
}
