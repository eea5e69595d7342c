using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : ⟨x, normal⟩ = offset}.</summary>
public sealed class Hyperplane : ConvexSet
{
    private readonly NdArray? normal;
    private readonly double offset;

    /// <summary>Creates the hyperplane. Without a normal, it holds the arrays that sum to the offset.</summary>
    public Hyperplane(double offset, NdArray? normal = null)
    {
        this.offset = Require.Finite(offset, "The offset");
        this.normal = normal is null ? null : Require.FiniteCopy(normal, "The normal");
        Require.Positive(normal?.Norm() ?? 1, "The norm of the normal");
    }

    /// <inheritdoc/>
    public override Shape? Shape => normal?.Shape;

    internal override Signal Project(Signal x) => x - Gap(x);

    internal override Signal Gap(Signal x) => Excess(x) * Normal(x);

    internal override Scalar Support(Signal y) => AffineSupport(y);

    internal override Signal NormalPart(Signal x) => x.Dot(Normal(x)) / Normal(x).SquaredNorm() * Normal(x);

    internal Signal Normal(Signal x) => normal is null ? x.Graph.Ones(x.Layout) : x.Graph.Constant(normal);

    /// <summary>(⟨x, normal⟩ − offset) / ‖normal‖².</summary>
    internal Scalar Excess(Signal x) => (x.Dot(Normal(x)) - offset) / Normal(x).SquaredNorm();
}
