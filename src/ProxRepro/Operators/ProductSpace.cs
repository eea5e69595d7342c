using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// Several arrays held as one, such as the unknowns (x_1, …, x_m) of a problem. Images of one size lie on top of each
/// other as planes; any other arrays lie end to end in a vector.
/// </summary>
public sealed class ProductSpace
{
    private readonly Shape[] shapes;
    private readonly LinearOperator[] parts;

    /// <summary>Creates the space from the shapes of its parts.</summary>
    public ProductSpace(params IEnumerable<Shape> shapes)
    {
        this.shapes = [.. shapes];
        var first = this.shapes.Length > 0 ? this.shapes[0] : throw new ArgumentException("Give at least one part.");
        Shape = this.shapes.All(shape => shape.Rank > 1 && (shape.Rows, shape.Columns) == (first.Rows, first.Columns))
            ? new Shape(this.shapes.Sum(shape => shape.Planes), first.Rows, first.Columns)
            : new Shape(this.shapes.Sum(shape => shape.Length));
        parts = [.. this.shapes.Select((shape, k) =>
            new Slice(Shape, this.shapes.Take(k).Sum(before => before.Length), shape, $"Part[{k}]"))];
    }

    /// <summary>The shape of the array that holds all the parts.</summary>
    public Shape Shape { get; }

    /// <summary>The operators that take each part out of the whole.</summary>
    public IReadOnlyList<LinearOperator> Parts => parts.AsReadOnly();

    /// <summary>The parts of an array.</summary>
    public NdArray[] Split(NdArray whole) => [.. parts.Select(part => part.Apply(whole))];

    /// <summary>The array that has these parts.</summary>
    public NdArray Join(params NdArray[] arrays)
    {
        CheckParts(arrays, "arrays", (array, shape) => Require.SameShape(array.Shape, shape, "A part"));
        return new NdArray(Shape, [.. arrays.SelectMany(array => array.ToArray())]);
    }

    /// <summary>The shapes of the parts.</summary>
    public override string ToString() => string.Join(" ⊕ ", shapes);

    internal Signal Join(IEnumerable<Signal> signals)
    {
        Signal[] each = [.. signals];
        var (graph, layout) = (each[0].Graph, new Layout(Shape));
        var node = graph.Intern(new Concatenation(shapes), layout, [.. each.Select(part => part.Unscaled())], []);
        return new Signal(graph, layout, new Scaled(1, node));
    }

    /// <summary>A formula of each part and its number, joined again.</summary>
    internal Signal Map(Signal whole, Func<int, Signal, Signal> formula) =>
        Join(parts.Select((part, k) => formula(k, part.Apply(whole))));

    /// <summary>Throws unless there is one item for each part, and each passes its check.</summary>
    internal void CheckParts<T>(T[] items, string what, Action<T, Shape> check)
    {
        if (items.Length != shapes.Length)
        {
            throw new ArgumentException($"The space {this} takes {shapes.Length} {what}, but got {items.Length}.");
        }

        foreach (var (item, shape) in items.Zip(shapes))
        {
            check(item, shape);
        }
    }
}
