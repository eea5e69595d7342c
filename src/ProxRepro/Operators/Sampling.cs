using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Keeps a regular grid of pixels of each plane, and drops the others. The adjoint fills in zeros.</summary>
public sealed class Sampling : LinearOperator
{
    private readonly int top, left, rowStep, columnStep;

    private Sampling(Shape input, Shape output, int top, int left, int rowStep = 1, int columnStep = 1)
        : base(input, output) =>
        (this.top, this.left, this.rowStep, this.columnStep) = (top, left, rowStep, columnStep);

    internal override double? TightBound => 1;

    internal override bool HasDiagonalGram => true;

    internal override bool PicksElements => true;

    /// <summary>Keeps a rectangle, whose first pixel is (top, left), counted from 0.</summary>
    public static Sampling Crop(Shape shape, int top, int left, int rows, int columns) =>
        top < 0 || left < 0 || rows < 1 || columns < 1 || rows > shape.Rows - top || columns > shape.Columns - left
            ? throw new ArgumentException(
                $"A {rows}×{columns} rectangle at ({top}, {left}) does not lie in the shape {shape}. Count from 0.")
            : new(shape, shape.WithImageSize(rows, columns), top, left);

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
        return new(shape, output, 0, 0, rowStep, columnStep);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        rowStep == 1 && columnStep == 1 ? $"Crop({OutputShape})" : $"Subsample({rowStep}, {columnStep})";

    internal override Signal Apply(Signal x) => x.Linear(Gather, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(Scatter, InputShape);

    internal override Signal GramDiagonal(Graph graph) => Adjoint(graph.Ones(new Layout(OutputShape)));

    internal override SparseMatrix ToMatrix() => SparseMatrix.FromEntries(
        OutputShape.Length,
        InputShape.Length,
        Enumerable.Range(0, OutputShape.Length)
            .Select(k => (k, Start(k / OutputShape.Columns) + (k % OutputShape.Columns * columnStep), 1.0)));

    private protected override double ComputeNormSquared() => 1;

    /// <summary>Where a line of the output, counted through all planes, starts in the input.</summary>
    private int Start(int line) => (line / OutputShape.Rows * InputShape.PlaneLength)
        + ((top + (line % OutputShape.Rows * rowStep)) * InputShape.Columns) + left;

    [MethodImpl(Loop.Hot)]
    private void Gather(ReadOnlySpan<double> x, double _, Span<double> y)
    {
        for (int line = 0, width = OutputShape.Columns; line * width < y.Length; line++)
        {
            Copy(x[Start(line)..], columnStep, y[(line * width)..], 1, width);
        }
    }

    [MethodImpl(Loop.Hot)]
    private void Scatter(ReadOnlySpan<double> y, double _, Span<double> x)
    {
        int done = 0;
        for (int line = 0, width = OutputShape.Columns; line * width < y.Length; line++)
        {
            int start = Start(line), end = start + ((width - 1) * columnStep) + 1;
            x[done..(columnStep == 1 ? start : end)].Clear();
            Copy(y[(line * width)..], 1, x[start..], columnStep, width);
            done = end;
        }

        x[done..].Clear();
    }

    [MethodImpl(Loop.Hot)]
    private static void Copy(ReadOnlySpan<double> from, int fromStep, Span<double> to, int toStep, int count)
    {
        if (fromStep == toStep)
        {
            from[..count].CopyTo(to);
            return;
        }

        for (int k = 0; k < count; k++)
        {
            to[k * toStep] = from[k * fromStep];
        }
    }
}
