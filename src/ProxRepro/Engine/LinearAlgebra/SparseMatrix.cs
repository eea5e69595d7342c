using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>An immutable matrix in compressed rows. A row's entries are in no order, and may repeat a column.</summary>
internal sealed class SparseMatrix(int columnCount, int[] starts, int[] columns, double[] values)
{
    public int RowCount => starts.Length - 1;

    public int ColumnCount => columnCount;

    public int EntryCount => starts[^1];

    /// <summary>The multiplications that forming AᵀA takes.</summary>
    public double GramCost => Enumerable.Range(0, RowCount).Sum(row => Math.Pow(starts[row + 1] - starts[row], 2));

    public static SparseMatrix Identity(int size) =>
        FromEntries(size, size, Enumerable.Range(0, size).Select(k => (k, k, 1.0)));

    public static SparseMatrix FromEntries(
        int rowCount, int columnCount, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var (rows, columns, values) = (new List<int>(), new List<int>(), new List<double>());
        foreach (var (row, column, value) in entries)
        {
            if ((uint)row >= rowCount || (uint)column >= columnCount)
            {
                throw new ArgumentException(
                    $"The entry ({row}, {column}) lies outside the {rowCount}×{columnCount} matrix. Count from 0.");
            }

            rows.Add(row);
            columns.Add(column);
            values.Add(Require.Finite(value, "A matrix entry"));
        }

        return Bucket(rowCount, columnCount, [.. rows], [.. columns], [.. values]);
    }

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row]..starts[row + 1]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    public SparseMatrix Scaled(double factor) =>
        new(columnCount, starts, columns, Array.ConvertAll(values, v => factor * v));

    [MethodImpl(Loop.Hot)]
    public SparseMatrix Transposed()
    {
        int[] rows = new int[EntryCount];
        for (int row = 0; row < RowCount; row++)
        {
            rows.AsSpan(starts[row]..starts[row + 1]).Fill(row);
        }

        return Bucket(columnCount, RowCount, columns, rows, values);
    }

    /// <summary>The product with another matrix; its rows repeat no column.</summary>
    [MethodImpl(Loop.Hot)]
    public SparseMatrix Times(SparseMatrix right)
    {
        int[] rowStarts = new int[RowCount + 1], position = new int[right.ColumnCount];
        int[] indices = new int[4 * EntryCount];
        double[] sums = new double[indices.Length];
        position.AsSpan().Fill(-1);
        for (int row = 0, count = 0; row < RowCount; rowStarts[++row] = count)
        {
            Interruption.Check();
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                var others = right.ColumnsOf(columns[k]);
                var factors = right.ValuesOf(columns[k]);
                if (count + others.Length > indices.Length)
                {
                    Array.Resize(ref indices, 2 * (count + others.Length));
                    Array.Resize(ref sums, indices.Length);
                }

                for (int j = 0; j < others.Length; j++)
                {
                    if (position[others[j]] < rowStarts[row])
                    {
                        indices[position[others[j]] = count++] = others[j];
                    }

                    sums[position[others[j]]] += values[k] * factors[j];
                }
            }
        }

        return new(right.ColumnCount, rowStarts, indices[..rowStarts[^1]], sums[..rowStarts[^1]]);
    }

    /// <summary>y += Ax in the rows [first, end).</summary>
    [MethodImpl(Loop.Hot)]
    public unsafe void AddProduct(double* x, double* y, int first, int end)
    {
        for (int row = first, k = starts[first]; k < starts[end]; row++)
        {
            double sum = 0;
            for (int last = starts[row + 1]; k < last; k++)
            {
                sum += values[k] * x[columns[k]];
            }

            y[row] += sum;
        }
    }

    public SparseMatrix Gram() => Transposed().Times(this);

    [MethodImpl(Loop.Hot)]
    private static SparseMatrix Bucket(int rowCount, int columnCount, int[] rows, int[] columns, double[] values)
    {
        int[] next = new int[rowCount + 2], sortedColumns = new int[rows.Length];
        double[] sortedValues = new double[rows.Length];
        foreach (int row in rows)
        {
            next[row + 2]++;
        }

        for (int row = 2; row < next.Length; row++)
        {
            next[row] += next[row - 1];
        }

        for (int k = 0; k < rows.Length; k++)
        {
            int place = next[rows[k] + 1]++;
            (sortedColumns[place], sortedValues[place]) = (columns[k], values[k]);
        }

        return new(columnCount, next[..^1], sortedColumns, sortedValues);
    }
}
