namespace ProxRepro;

// Copies of parts of an array, and other rearrangements.
public sealed partial class NdArray
{
    /// <summary>These rows and columns of the first plane, as <see cref="Slice"/> takes them.</summary>
    public NdArray this[int[] rows, int[] columns] =>
        Shape.Rank == 3 ? Slice([0], rows, columns) : Slice(rows, columns);

    /// <summary>These planes, rows and columns, as <see cref="Slice"/> takes them.</summary>
    public NdArray this[int[] planes, int[] rows, int[] columns] => Slice(planes, rows, columns);

    /// <summary>
    /// A copy of the elements at these indices: one list for each axis, slowest first. Null or a missing list takes the
    /// whole axis, negative indices count from its end, and an axis with a single index is dropped.
    /// </summary>
    public NdArray Slice(int[]? first, int[]? second = null, int[]? third = null)
    {
        int[]?[] lists = [first, second, third];
        if (lists[Shape.Rank..].Any(list => list is not null))
        {
            throw new ArgumentException($"An array of shape {Shape} takes at most {Shape.Rank} lists of indices.");
        }

        int[][] chosen = [.. Shape.ToArray().Zip(lists, Indices)];
        int[] kept = [.. chosen.Where((_, axis) => lists[axis]?.Length != 1).Select(list => list.Length)];
        var result = new NdArray(new Shape(kept is [] ? [1] : kept));
        int[][] all = [[0], [0], .. chosen];
        int next = 0;
        foreach (int plane in all[^3])
        {
            foreach (int row in all[^2])
            {
                var line = Row(plane, row);
                foreach (int column in all[^1])
                {
                    result[next++] = line[column];
                }
            }
        }

        return result;
    }

    /// <summary>The planes of arrays of one image size, in one array.</summary>
    public static NdArray Stack(params NdArray[] arrays)
    {
        var (rows, columns) = arrays is [var first, ..] ? (first.Shape.Rows, first.Shape.Columns) : default;
        return arrays.Length > 0 && arrays.All(array => (array.Shape.Rows, array.Shape.Columns) == (rows, columns))
            ? new(
                new Shape(arrays.Sum(array => array.Shape.Planes), rows, columns),
                [.. arrays.SelectMany(array => array.ToArray())])
            : throw new ArgumentException(
                $"Cannot stack arrays of shapes ({string.Join(", ", arrays.Select(array => array.Shape))}). "
                + "Give them the same rows and columns.");
    }

    /// <summary>Each plane with its rows and columns exchanged.</summary>
    public NdArray Transposed()
    {
        var result = new NdArray(Shape.WithImageSize(Shape.Columns, Shape.Rows));
        for (int plane = 0; plane < Shape.Planes; plane++)
        {
            Transpose(Plane(plane), Shape.Columns, result.Plane(plane));
        }

        return result;
    }

    /// <summary>Transposes a matrix of so many columns, in bands of rows that fill a cache line.</summary>
    internal static void Transpose(ReadOnlySpan<double> matrix, int columns, Span<double> result)
    {
        const int Band = 8;
        for (int top = 0, rows = matrix.Length / columns; top < rows; top += Band)
        {
            for (int j = 0, bottom = Math.Min(rows, top + Band); j < columns; j++)
            {
                for (int i = top; i < bottom; i++)
                {
                    result[(j * rows) + i] = matrix[(i * columns) + j];
                }
            }
        }
    }

    private static int[] Indices(int extent, int[]? list) => list switch
    {
        null => [.. Enumerable.Range(0, extent)],
        [] => throw new ArgumentException("A list of indices is empty. Give at least one, or null for all."),
        _ => Array.ConvertAll(list, index => index >= -extent && index < extent
            ? (index + extent) % extent
            : throw new ArgumentException($"There is no index {index}. Give numbers from 0 to {extent - 1}.")),
    };
}
