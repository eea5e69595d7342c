using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>The orthogonal projection onto the directions normal to an affine set.</summary>
internal sealed class NormalProjection(ConvexSet set, Shape shape) : LinearOperator(shape, shape)
{
    internal override bool ActsOnSpectrum => set is KnownFrequencies;

    internal override bool HasCirculantGram => set is KnownFrequencies or Singleton;

    internal override bool HasDiagonalGram => set is Singleton;

    public override string ToString() => $"Normal({set})";

    internal override Signal Apply(Signal x)
    {
        set.CheckShape(x.Shape);
        return set.NormalPart(x);
    }

    internal override Signal Adjoint(Signal y) => Apply(y);

    internal override Signal GramSymbol(Graph graph) =>
        set is KnownFrequencies known ? known.Multiplier(graph) : base.GramSymbol(graph);

    private protected override double ComputeNormSquared() => 1;
}
