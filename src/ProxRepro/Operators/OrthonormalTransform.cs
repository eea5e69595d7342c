namespace ProxRepro;

/// <summary>The coefficients of each plane in an orthonormal basis. The adjoint is the inverse.</summary>
public abstract class OrthonormalTransform : LinearOperator
{
    private protected OrthonormalTransform(Shape shape)
        : base(shape, shape)
    {
    }

    internal override double? TightBound => 1;

    internal override bool HasCirculantGram => true;

    internal override bool HasDiagonalGram => true;

    private protected override double ComputeNormSquared() => 1;
}
