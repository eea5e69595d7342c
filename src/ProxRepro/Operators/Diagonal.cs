using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Multiplies each element by its own factor.</summary>
public sealed class Diagonal : LinearOperator
{
    private readonly NdArray factors;
    private readonly string name;

    /// <summary>Creates the operator.</summary>
    /// <param name="factors">One per element, or one per pixel, which then serves for all planes.</param>
    /// <param name="shape">The shape that it acts on; null for that of the factors.</param>
    public Diagonal(NdArray factors, Shape? shape = null)
        : this(Require.FiniteCopy(factors, "The diagonal"), shape ?? factors.Shape, nameof(Diagonal))
    {
    }

    private Diagonal(NdArray factors, Shape shape, string name)
        : base(shape, shape)
    {
        if (new Layout(factors.Shape).Plane != new Layout(shape).Plane || factors.Shape.Planes > 1)
        {
            Require.SameShape(factors.Shape, shape, $"The {name.ToLowerInvariant()}");
        }

        (this.factors, this.name) = (factors, name);
    }

    internal override bool HasDiagonalGram => true;

    internal override bool HasEntries => name != nameof(Mask);

    internal override bool PicksElements => true;

    /// <summary>Keeps the elements where <paramref name="keep"/> is not zero, and sets the others to zero.</summary>
    public static Diagonal Mask(NdArray keep, Shape? shape = null)
    {
        var ones = Require.FiniteCopy(keep, "The mask");
        foreach (ref double value in ones.AsSpan())
        {
            value = value == 0 ? 0 : 1;
        }

        return new(ones, shape ?? keep.Shape, nameof(Mask));
    }

    /// <summary>Keeps the given rows, counted from 0, and sets the others to zero.</summary>
    public static Diagonal RowMask(IEnumerable<int> rows, Shape shape)
    {
        var keep = new NdArray(new Layout(shape).Plane.Shape);
        foreach (int row in rows)
        {
            keep.Row(0, row >= 0 && row < shape.Rows
                ? row
                : throw new ArgumentException($"There is no row {row}. Give rows from 0 to {shape.Rows - 1}.")).Fill(1);
        }

        return Mask(keep, shape);
    }

    /// <inheritdoc/>
    public override string ToString() => name;

    internal override Signal Apply(Signal x) => x.Times(x.Graph.Constant(factors));

    internal override Signal Adjoint(Signal y) => Apply(y);

    internal override Signal GramDiagonal(Graph graph) => Apply(Apply(graph.Ones(new Layout(InputShape))));

    internal override SparseMatrix ToMatrix() => SparseMatrix.FromEntries(
        InputShape.Length,
        InputShape.Length,
        Enumerable.Range(0, InputShape.Length).Select(k => (k, k, factors[k % factors.Length])));

    private protected override double ComputeNormSquared() =>
        Math.Pow(TensorPrimitives.MaxMagnitude<double>(factors.AsSpan()), 2);
}
