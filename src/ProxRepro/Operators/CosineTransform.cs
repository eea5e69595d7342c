using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>The orthonormal discrete cosine transform (type II) along the rows and the columns of each plane.</summary>
public sealed class CosineTransform(Shape shape) : OrthonormalTransform(shape)
{
    /// <inheritdoc/>
    public override string ToString() => "DCT";

    internal override Signal Apply(Signal x) => Sums(x, inverse: false).Times(Scales(x.Graph, first: Math.Sqrt(0.5)));

    internal override Signal Adjoint(Signal y) => Sums(y.Times(Scales(y.Graph, first: Math.Sqrt(2))), inverse: true);

    private Signal Sums(Signal x, bool inverse) =>
        x.Linear(x.Graph.Shared((this, inverse), () => new CosineSums(InputShape, inverse)).Run, InputShape);

    /// <summary>1/√(2n) on each axis, and that times <paramref name="first"/> at frequency 0.</summary>
    private Signal Scales(Graph graph, double first) => graph.Constant(graph.Shared((this, first), () =>
    {
        var scales = NdArray.Filled(new Layout(InputShape).Plane.Shape, 0.5 / Math.Sqrt(InputShape.PlaneLength));
        for (int row = 0; row < InputShape.Rows; row++)
        {
            scales[row, 0] *= first;
        }

        for (int column = 0; column < InputShape.Columns; column++)
        {
            scales[0, column] *= first;
        }

        return scales;
    }));
}
