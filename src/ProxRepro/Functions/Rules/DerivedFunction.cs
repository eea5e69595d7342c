using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>A function made from another on the same space, and separable if that one is.</summary>
internal abstract class DerivedFunction(ConvexFunction original) : ConvexFunction
{
    public ConvexFunction Original => original;

    public override Shape? Shape => original.Shape;

    internal override bool IsSeparable => original.IsSeparable;

    internal override bool HasOnlyGradient => original.HasOnlyGradient;

    internal override bool ActsOnSpectrum => original.ActsOnSpectrum;

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal abstract override Signal Pull(Signal x, Scalar gamma);

    internal override void CheckShape(Shape shape) => original.CheckShape(shape);
}
