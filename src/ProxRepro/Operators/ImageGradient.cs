using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// D, the forward differences. Each plane gives two: along the rows, zero in the last column, and down the columns,
/// zero in the last row. A vector gives a vector, and a volume has a third, from plane to plane.
/// </summary>
public sealed class ImageGradient : LinearOperator
{
    private readonly FiniteDifferences differences;

    /// <summary>Creates the operator, for which planes are independent.</summary>
    public ImageGradient(Shape shape)
        : this(shape, new FiniteDifferences(shape, 1, null))
    {
    }

    private ImageGradient(Shape shape, FiniteDifferences differences)
        : base(shape, differences.OutputShape) => this.differences = differences;

    internal override double CustomaryNormSquared => differences.LargestGain;

    /// <summary>
    /// The operator for a volume of d planes. It gives 3 planes of d·rows rows, so that a pixel of these is a voxel.
    /// </summary>
    /// <param name="shape">The volume.</param>
    /// <param name="voxelSize">Its depth, height and width, which divide the differences; null for ones.</param>
    public static ImageGradient OfVolume(Shape shape, double[]? voxelSize = null) =>
        new(shape, new FiniteDifferences(shape, 1, voxelSize ?? [1, 1, 1]));

    internal override Signal Apply(Signal x) => differences.Apply(x);

    internal override Signal Adjoint(Signal y) => differences.Adjoint(y);

    internal override Signal GramSymbol(Graph graph) => differences.GramSymbol(graph);

    private protected override double ComputeNormSquared() => differences.NormSquared;
}
