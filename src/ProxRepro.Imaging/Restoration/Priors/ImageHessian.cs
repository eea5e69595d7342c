using ProxRepro.Engine.Formulas;

namespace ProxRepro.Imaging;

/// <summary>DD, the four second differences; zero in the last two rows and columns, which D cuts short.</summary>
internal sealed class ImageHessian : LinearOperator
{
    private readonly ImageGradient first, second;
    private readonly NdArray inside;

    public ImageHessian(Shape shape)
        : base(shape, new Shape(4, shape.Rows, shape.Columns))
    {
        first = new ImageGradient(shape);
        second = new ImageGradient(first.OutputShape);
        inside = Region.Of(shape).Cut(NdArray.Filled(new Shape(shape.Rows - 2, shape.Columns - 2), 1));
    }

    internal override Signal Apply(Signal x) => second.Apply(first.Apply(x)).Times(x.Graph.Constant(inside));

    internal override Signal Adjoint(Signal y) => first.Adjoint(second.Adjoint(y.Times(y.Graph.Constant(inside))));

    internal override Signal GramSymbol(Graph graph) => first.GramSymbol(graph).Times(first.GramSymbol(graph));

    private protected override double ComputeNormSquared() => first.NormSquared * second.NormSquared;
}
