using System.Runtime.InteropServices;

namespace ProxRepro;

/// <summary>
/// A row-major array of doubles of rank 1 to 3, aligned for vector instructions. Functions, sets and operators
/// copy the arrays that they are given, so changing an array later does not change a problem.
/// </summary>
public sealed partial class NdArray
{
    private const int AlignmentBytes = 64;

    private readonly double[] storage;
    private readonly int offset;
    private bool isFrozen;

    /// <summary>Creates an array of zeros.</summary>
    public NdArray(Shape shape)
    {
        if (shape.Rank == 0)
        {
            throw new ArgumentException("The shape is empty. Give it one to three extents.");
        }

        Shape = shape;
        storage = GC.AllocateArray<double>(shape.Length + (AlignmentBytes / sizeof(double)), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (AlignmentBytes - 1)) / sizeof(double);
    }

    /// <summary>Creates an array from values in row-major order.</summary>
    public NdArray(Shape shape, ReadOnlySpan<double> values)
        : this(shape)
    {
        if (values.Length != shape.Length)
        {
            throw new ArgumentException($"The shape {shape} needs {shape.Length} values, but got {values.Length}.");
        }

        values.CopyTo(AsSpan());
    }

    /// <summary>The extents.</summary>
    public Shape Shape { get; }

    /// <summary>The number of elements.</summary>
    public int Length => Shape.Length;

    /// <summary>The first element's address, fixed for as long as this object is reachable.</summary>
    internal nint Address => Marshal.UnsafeAddrOfPinnedArrayElement(storage, offset);

    /// <summary>The element at a row-major position.</summary>
    public double this[int index]
    {
        get => AsSpan()[index];
        set => AsSpan()[index] = value;
    }

    /// <summary>An element of the first plane.</summary>
    public double this[int row, int column]
    {
        get => this[0, row, column];
        set => this[0, row, column] = value;
    }

    /// <summary>An element of any plane.</summary>
    public double this[int plane, int row, int column]
    {
        get => Row(plane, row)[column];
        set => Row(plane, row)[column] = value;
    }

    /// <summary>Creates a vector.</summary>
    public static NdArray Vector(params double[] values) => new(new Shape(values.Length), values);

    /// <summary>Creates a matrix from rows of equal length.</summary>
    public static NdArray FromRows(params double[][] rows)
    {
        if (rows.Length == 0 || rows.Any(row => row.Length != rows[0].Length))
        {
            throw new ArgumentException("A matrix needs at least one row, and rows of equal length.");
        }

        return new NdArray(new Shape(rows.Length, rows[0].Length), [.. rows.SelectMany(row => row)]);
    }

    /// <summary>Creates an array whose elements all equal <paramref name="value"/>.</summary>
    public static NdArray Filled(Shape shape, double value)
    {
        var result = new NdArray(shape);
        result.AsSpan().Fill(value);
        return result;
    }

    /// <summary>Creates an array from its element at each (plane, row, column), counted from 0.</summary>
    public static NdArray FromFunction(Shape shape, Func<int, int, int, double> element)
    {
        var result = new NdArray(shape);
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = element(k / shape.PlaneLength, k / shape.Columns % shape.Rows, k % shape.Columns);
        }

        return result;
    }

    /// <summary>The elements in row-major order, not copied.</summary>
    public Span<double> AsSpan() => storage.AsSpan(offset, Length);

    /// <summary>A copy of the elements in row-major order.</summary>
    public double[] ToArray() => AsSpan().ToArray();

    /// <summary>A copy.</summary>
    public NdArray Clone() => new(Shape, AsSpan());

    /// <summary>A copy with another shape of the same length.</summary>
    public NdArray Reshape(Shape shape) => new(shape, AsSpan());

    /// <summary>The shape, and the elements of a short vector.</summary>
    public override string ToString() => Shape.Rank == 1 && Length <= 8
        ? $"({string.Join(", ", ToArray().Select(value => FormattableString.Invariant($"{value:G6}")))})"
        : $"{Shape} array";

    /// <summary>
    /// Promises that the elements will not change, so that functions and solvers need no copy of a large array. It must
    /// never reach a caller outside the libraries.
    /// </summary>
    internal NdArray Freeze()
    {
        isFrozen = true;
        return this;
    }

    internal NdArray CopyUnlessFrozen() => isFrozen ? this : Clone();

    internal Span<double> Plane(int plane) => AsSpan().Slice(plane * Shape.PlaneLength, Shape.PlaneLength);

    internal Span<double> Row(int plane, int row) => Plane(plane).Slice(row * Shape.Columns, Shape.Columns);
}
