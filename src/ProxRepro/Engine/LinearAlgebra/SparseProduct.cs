using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// A sparse matrix packed for products. In each band of eight rows, entries on a common diagonal form a run that
/// multiplies eight consecutive inputs, so stencils need no gathers. Entries that fit no run are kept by rows.
/// </summary>
internal sealed unsafe class SparseProduct
{
    private const int Band = 8;
    private const int BandsPerPart = 512;

    private readonly int[] firstRun;
    private readonly int[] runColumns;
    private readonly NdArray runValues;
    private readonly SparseMatrix rest;

    public SparseProduct(SparseMatrix matrix)
    {
        firstRun = new int[(matrix.RowCount / Band) + 1];
        var (columns, values, loose) = (new List<int>(), new List<double>(), new List<(int, int, double)>());
        var diagonals = new SortedDictionary<int, double[]>();
        for (int first = 0; first < matrix.RowCount; first += Band)
        {
            int rows = Math.Min(Band, matrix.RowCount - first), entries = 0;
            diagonals.Clear();
            for (int lane = 0; lane < rows; lane++)
            {
                var rowColumns = matrix.ColumnsOf(first + lane);
                for (int k = 0; k < rowColumns.Length; k++, entries++)
                {
                    int start = rowColumns[k] - lane;
                    double[] run = diagonals.GetValueOrDefault(start) ?? (diagonals[start] = new double[Band]);
                    run[lane] += matrix.ValuesOf(first + lane)[k];
                }
            }

            foreach (var (start, run) in diagonals)
            {
                if (rows == Band && entries >= 2 * diagonals.Count && start >= 0 && start + Band <= matrix.ColumnCount)
                {
                    columns.Add(start);
                    values.AddRange(run);
                }
                else
                {
                    loose.AddRange(
                        Enumerable.Range(0, rows).Where(k => run[k] != 0).Select(k => (first + k, start + k, run[k])));
                }
            }

            firstRun[(first + rows) / Band] = columns.Count;
        }

        runColumns = [.. columns];
        runValues = NdArray.Vector([.. values, 0]);
        rest = SparseMatrix.FromEntries(matrix.RowCount, matrix.ColumnCount, loose);
    }

    /// <summary>The product, for one graph's threads.</summary>
    public ArrayMap For(Team team) => new Multiplication(this, team).Run;

    [MethodImpl(Loop.Hot)]
    private void MultiplyRows(double* x, double* y, int firstBand)
    {
        int endBand = Math.Min(firstBand + BandsPerPart, firstRun.Length - 1);
        int endRow = Math.Min((firstBand + BandsPerPart) * Band, rest.RowCount);
        fixed (int* runs = firstRun, columns = runColumns)
        {
            int offset = firstBand * Band;
            Loops<double>.For((endBand - firstBand) * Band, new Runs(
                runs + firstBand, columns, (double*)runValues.Address, x, y + offset));
        }

        new Span<double>(y + (endBand * Band), Math.Max(0, endRow - (endBand * Band))).Clear();
        rest.AddProduct(x, y, firstBand * Band, endRow);
    }

    private readonly struct Runs(int* firstRun, int* columns, double* values, double* x, double* y)
        : ILoopBody<double>
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, double>
        {
            nint lane = i & (Band - 1), run = firstRun[i / Band], end = firstRun[(i / Band) + 1];
            T even = 0, odd = 0;
            for (; run + 1 < end; run += 2)
            {
                even = T.MultiplyAdd(T.Load(values + (run * Band) + lane), T.Load(x + columns[run] + lane), even);
                odd = T.MultiplyAdd(
                    T.Load(values + (run * Band) + Band + lane), T.Load(x + columns[run + 1] + lane), odd);
            }

            if (run < end)
            {
                even = T.MultiplyAdd(T.Load(values + (run * Band) + lane), T.Load(x + columns[run] + lane), even);
            }

            (even + odd).Store(y + i);
        }
    }

    private sealed class Multiplication(SparseProduct matrix, Team team) : IParallelWork
    {
        private double* x, y;

        public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
        {
            fixed (double* from = input, to = output)
            {
                x = from;
                y = to;
                team.Run(this, ((output.Length - 1) / (Band * BandsPerPart)) + 1, output.Length);
            }
        }

        public void Run(int part, int thread) => matrix.MultiplyRows(x, y, part * BandsPerPart);
    }
}
