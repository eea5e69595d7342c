using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Engine.Formulas;

/// <summary>
/// An array in a computation. Arithmetic on signals only records a formula, which a compiled program runs later.
/// A signal is the sum of a part that is held directly and a part that is held as a spectrum, and the second is
/// transformed back only when pixels are needed; so terms that work on spectra share their transforms.
/// </summary>
internal sealed class Signal(Graph graph, Layout layout, Scaled direct, Scaled spectral = default)
{
    public Graph Graph => graph;

    public Layout Layout => layout;

    public Shape Shape => layout.Shape;

    /// <summary>Whether all of it is held as a spectrum.</summary>
    public bool IsSpectral => direct.IsZero && !spectral.IsZero;

    public bool IsZero => direct.IsZero && spectral.IsZero;

    /// <summary>The elements, as one array.</summary>
    public Scaled Elements => direct + spectral.Transformed() is { IsZero: false } sum
        ? sum
        : new Scaled(0, graph.Ones(layout).Direct.Node);

    private Scaled Direct => direct;

    private Scaled Spectral => spectral;

    public static Signal operator +(Signal a, Signal b) => a.Layout == b.Layout
        ? new(a.Graph, a.Layout, a.Direct + b.Direct, a.Spectral + b.Spectral)
        : a.Layout.IsVolume && b.Layout == a.Layout.Plane ? a + b.Repeated(a.Layout)
        : b.Layout.IsVolume && a.Layout == b.Layout.Plane ? b + a
        : throw new ArgumentException($"Cannot add arrays of shapes {a.Shape} and {b.Shape}.");

    public static Signal operator +(Signal a, NdArray b) => a + a.Graph.Constant(b);

    public static Signal operator -(Signal a, NdArray b) => a - a.Graph.Constant(b);

    public static Signal operator -(Signal a, Signal b) => a + -b;

    public static Signal operator -(Signal a) => -1 * a;

    public static Signal operator *(Scalar c, Signal a) => new(a.Graph, a.Layout, c * a.Direct, c * a.Spectral);

    public static Signal operator /(Signal a, Scalar c) => 1 / c * a;

    /// <summary>This signal with a number added to every element.</summary>
    public Signal Plus(Scalar offset) => this + (offset * graph.Ones(layout));

    /// <summary>The half spectrum, as an array in its own right; <see cref="Image"/> leads back.</summary>
    public Signal Spectrum() => new(graph, layout.Transformed, direct.Transformed() + spectral);

    /// <summary>The image that has this half spectrum.</summary>
    public Signal Image() => new(graph, layout.Transformed, default, direct);

    /// <summary>formula(x, x, s) at every element x.</summary>
    public Signal Map<TFormula>(TFormula formula, Scalar s = default)
        where TFormula : struct, IFormula => Zip(this, formula, s);

    /// <summary>formula(x, y, s) at every element. If <paramref name="y"/> has one plane, it serves for all.</summary>
    public Signal Zip<TFormula>(Signal y, TFormula formula, Scalar s = default)
        where TFormula : struct, IFormula
    {
        var (a, b) = (Elements, Conforming(y));
        return From(1, new Pointwise<TFormula>(formula), layout, [a.Node!, b.Node!], [a.Factor, b.Factor, s]);
    }

    /// <summary>A formula at every frequency of this half spectrum and a constant one.</summary>
    public Signal ZipComplex<TFormula>(NdArray spectrum, Layout spectrumLayout, TFormula formula)
        where TFormula : struct, IComplexFormula
    {
        var (a, b) = (Elements, Conforming(graph.Constant(spectrum, spectrumLayout)));
        return From(1, new ComplexPointwise<TFormula>(formula), layout, [a.Node!, b.Node!], [a.Factor]);
    }

    /// <summary>
    /// The elementwise product. If <paramref name="y"/> has one plane, it serves for all; if it is a volume's
    /// multiplier, it acts on the frequencies along the planes too.
    /// </summary>
    public Signal Times(Signal y)
    {
        if (y.Layout.IsVolume && !layout.IsVolume)
        {
            return layout.Planes == 1 ? y.Times(this) : Filter(y, DepthProduct.Real);
        }

        var (a, b) = (Elements, Conforming(y));
        return b.Node!.IsOnes
            ? b.Factor * this
            : From(a.Factor * b.Factor, new Pointwise<Product>(default), layout, [a.Node!, b.Node], [1, 1, 0]);
    }

    /// <summary>These planes' half spectra, transformed along the planes, multiplied, and transformed back.</summary>
    public Signal Filter(Signal multiplier, DepthProduct product)
    {
        var (a, b, depth) = (Elements, multiplier.Elements, multiplier.Layout.Planes);
        if (multiplier.Layout.Plane != layout.Plane || layout.Planes % depth != 0)
        {
            throw new ArgumentException($"Cannot combine arrays of shapes {Shape} and {multiplier.Shape}.");
        }

        var filter = new DepthFilter(Planner.For(DepthFilter.Strip(depth), graph.IsSingle), depth, product);
        var factor = product == DepthProduct.None ? a.Factor : a.Factor * b.Factor / depth;
        return From(factor, filter, layout, [a.Node!, b.Node!], []);
    }

    /// <summary>The Euclidean norm across the planes, as one plane.</summary>
    public Signal PixelNorms() => Homogeneous(Kernels.PixelNorms.Instance, layout.Plane);

    /// <summary>The Euclidean norm of each row, repeated along the row.</summary>
    public Signal RowNorms() => Homogeneous(Kernels.RowNorms.Instance, layout);

    /// <summary>A linear operation on the elements.</summary>
    public Signal Linear(Operation operation, Shape output)
    {
        var a = Elements;
        return From(a.Factor, operation, new Layout(output), [a.Node!], [0]);
    }

    /// <summary>A linear map given as ordinary code.</summary>
    public Signal Linear(ArrayMap map, Shape output) => Linear(new MapCallback(map, output.Length), output);

    /// <summary>Any map given as ordinary code, with one number passed on to it.</summary>
    public Signal Call(ArrayMap map, Shape output, Scalar parameter = default) =>
        From(1, new MapCallback(map, output.Length), new Layout(output), [Unscaled()], [parameter]);

    /// <summary>Any number computed by ordinary code.</summary>
    public Scalar Call(ArrayMeasure measure) =>
        new(1, graph.Intern(new MeasureCallback(measure), null, [Unscaled()], []));

    public Signal Reshape(Shape shape) =>
        shape == Shape ? this : Linear(static (input, _, output) => input.CopyTo(output), shape);

    public Scalar Dot(Signal y)
    {
        var (a, b) = IsSpectral && y.IsSpectral ? (spectral, y.Spectral) : (Elements, Conforming(y));
        var factor = a.Factor * b.Factor;
        return factor.IsZero ? 0
            : a.Node!.IsOnes && b.Node!.IsOnes ? factor * layout.Length
            : factor * new Scalar(
                a.Node.Layout.IsSpectrum ? 2.0 / Shape.PlaneLength : 1, // Parseval's identity.
                graph.Intern(InnerProduct.Instance, null, [a.Node, b.Node!], []));
    }

    public Scalar SquaredNorm() => Dot(this);

    public Scalar Norm() => SquaredNorm().Sqrt();

    public Scalar Sum() => Dot(graph.Ones(layout));

    /// <summary>The largest element, or 0 if all are below it; NaN if any is.</summary>
    public Scalar Max()
    {
        var a = Elements;
        return new(1, graph.Intern(Maximum.Instance, null, [a.Node!], [a.Factor]));
    }

    /// <summary>A node that holds exactly the elements.</summary>
    public Node Unscaled() => Elements is var (factor, node) && factor == 1
        ? node!
        : graph.Intern(Combination.Instance, layout, [node!], [factor]);

    private Signal Repeated(Layout planes) => graph.Ones(planes).Times(this);

    private Signal Homogeneous(Operation norm, Layout output)
    {
        var a = Elements;
        return From(a.Factor.Abs(), norm, output, [a.Node!], []);
    }

    private Signal From(Scalar factor, Operation operation, Layout output, Node[] inputs, Scalar[] scalars) =>
        new(graph, output, factor * new Scaled(1, graph.Intern(operation, output, inputs, scalars)));

    private Scaled Conforming(Signal y) =>
        y.Layout == layout || (y.Layout.Plane == layout.Plane && y.Layout.Planes == 1)
            ? y.Elements
            : throw new ArgumentException($"Cannot combine arrays of shapes {Shape} and {y.Shape}.");
}
