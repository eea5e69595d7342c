using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Keeps a regular grid of pixels of each plane, and drops the others. The adjoint fills in zeros.</summary>
public sealed class Sampling : LinearOperator
{
    private readonly GridCopy copy;

    private Sampling(Shape input, Shape output, Voxel first, int rowStep = 1, int columnStep = 1)
        : base(input, output) => copy = new(Voxel.Of(input), Voxel.Of(output), first, new(1, rowStep, columnStep));

    internal override double? TightBound => 1;

    internal override bool HasDiagonalGram => true;

    internal override bool PicksElements => true;

    /// <summary>Keeps a rectangle, whose first pixel is (top, left), counted from 0.</summary>
    public static Sampling Crop(Shape shape, int top, int left, int rows, int columns) =>
        top < 0 || left < 0 || rows < 1 || columns < 1 || rows > shape.Rows - top || columns > shape.Columns - left
            ? throw new ArgumentException(
                $"A {rows}×{columns} rectangle at ({top}, {left}) does not lie in the shape {shape}. Count from 0.")
            : new(shape, shape.WithImageSize(rows, columns), new(0, top, left));

    /// <summary>Keeps the middle. An odd margin leaves its extra pixel at the bottom or the right.</summary>
    public static Sampling Middle(Shape shape, Shape middle)
    {
        var (rows, columns) = (middle.Rows, middle.Columns);
        var crop = Crop(shape, (shape.Rows - rows) / 2, (shape.Columns - columns) / 2, rows, columns);
        Require.SameShape(middle, crop.OutputShape, $"The middle of a {shape} array");
        return crop;
    }

    /// <summary>Keeps rows 0, rowStep, 2·rowStep, … and likewise the columns.</summary>
    public static Sampling Subsample(Shape shape, int rowStep, int columnStep)
    {
        Require.Positive(Math.Min(rowStep, columnStep), "A subsampling step");
        var output = shape.WithImageSize(((shape.Rows - 1) / rowStep) + 1, ((shape.Columns - 1) / columnStep) + 1);
        return new(shape, output, default, rowStep, columnStep);
    }

    /// <inheritdoc/>
    public override string ToString() => copy.Step is { Row: 1, Column: 1 }
        ? $"Crop({OutputShape})"
        : $"Subsample({copy.Step.Row}, {copy.Step.Column})";

    /// <summary>Keeps the middle along the planes too.</summary>
    internal static Sampling MiddleOfVolume(Shape shape, Shape middle)
    {
        var margin = Voxel.Of(shape) - Voxel.Of(middle);
        return new(shape, middle, new(margin.Slice / 2, margin.Row / 2, margin.Column / 2));
    }

    internal override Signal Apply(Signal x) => x.Linear(copy, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(copy with { IsAdjoint = true }, InputShape);

    internal override Signal GramDiagonal(Graph graph) => Adjoint(graph.Ones(new Layout(OutputShape)));

    internal override SparseMatrix ToMatrix() => SparseMatrix.FromEntries(
        OutputShape.Length,
        InputShape.Length,
        Enumerable.Range(0, OutputShape.Length).Select(k =>
            (k, copy.Start(k / OutputShape.Columns) + (k % OutputShape.Columns * copy.Step.Column), 1.0)));

    private protected override double ComputeNormSquared() => 1;
}
