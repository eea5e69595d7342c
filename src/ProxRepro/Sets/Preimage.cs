using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : Mx ∈ C} where MM* = θ Id, for which x − proj x = M*(Mx − proj_C Mx)/θ.</summary>
internal sealed class Preimage : ConvexSet
{
    private readonly ConvexSet set;
    private readonly LinearOperator m;
    private readonly double theta;

    public Preimage(ConvexSet set, LinearOperator op)
    {
        set.CheckShape(op.OutputShape);
        (this.set, m, theta) = (set, op, TightBound(op));
    }

    public override Shape? Shape => m.InputShape;

    internal override double Extent => set.Extent / Math.Sqrt(theta);

    public static double TightBound(LinearOperator op) => op.TightBound ?? throw new ArgumentException(
        $"{op} is not known to satisfy MM* = θ Id. Give it to the problem as a term's operator instead.");

    /// <summary>(g∘M)*(y) from g*: it is g*(My/θ) on the range of M*.</summary>
    public static Scalar Conjugate(Func<Signal, Scalar> ofG, LinearOperator op, Signal y)
    {
        // Whatever is 0 in g's variable comes back from M as rounding.
        var v = op.Apply(y) / TightBound(op);
        return ofG(v.Above(v.Filled(1e-14 * v.Norm()))) + Membership.OfGap((y - op.Adjoint(v)).Norm(), y.Norm());
    }

    public override string ToString() => $"{{x : {m} x ∈ {set}}}";

    // Where M is invertible, this form stays accurate far from the set.
    internal override Signal Project(Signal x) =>
        m.PreservesAngles ? m.Adjoint(set.Project(m.Apply(x))) / theta : x - Gap(x);

    internal override Signal Gap(Signal x) => m.Adjoint(set.Gap(m.Apply(x))) / theta;

    internal override Signal NormalPart(Signal x) => m.Adjoint(set.NormalPart(m.Apply(x))) / theta;

    internal override Scalar Support(Signal y) => Conjugate(set.Support, m, y);
}
