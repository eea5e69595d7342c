using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// The second forward differences, zero where they would leave the image. With x along the rows, each plane gives xx,
/// yy and √2·xy, so a pixel's norm is the Frobenius norm. A vector gives a vector; a volume adds zz, √2·xz and √2·yz.
/// </summary>
public sealed class ImageHessian : LinearOperator
{
    private readonly FiniteDifferences differences;

    /// <summary>Creates the operator, for which planes are independent.</summary>
    public ImageHessian(Shape shape)
        : this(shape, new FiniteDifferences(shape, 2, null))
    {
    }

    private ImageHessian(Shape shape, FiniteDifferences differences)
        : base(shape, differences.OutputShape) => this.differences = differences;

    /// <summary>
    /// The operator for a volume of d planes. It gives 6 planes of d·rows rows, so that a pixel of these is a voxel.
    /// </summary>
    /// <param name="shape">The volume.</param>
    /// <param name="voxelSize">Its depth, height and width, which divide the differences; null for ones.</param>
    public static ImageHessian OfVolume(Shape shape, double[]? voxelSize = null) =>
        new(shape, new FiniteDifferences(shape, 2, voxelSize ?? [1, 1, 1]));

    internal override Signal Apply(Signal x) => differences.Apply(x);

    internal override Signal Adjoint(Signal y) => differences.Adjoint(y);

    internal override Signal GramSymbol(Graph graph) => differences.GramSymbol(graph);

    private protected override double ComputeNormSquared() => InputShape.Length <= LargestProbedInput
        ? Math.Min(differences.NormSquared, base.ComputeNormSquared())
        : differences.NormSquared;
}
