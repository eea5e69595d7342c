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

    /// <summary>The product as an operation, for one graph.</summary>
    public Routine NewRoutine() => new Multiplication(this);

    [MethodImpl(Loop.Hot)]
    private void MultiplyRows(double* x, double* y, int firstBand)
    {
        int endBand = Math.Min(firstBand + BandsPerPart, firstRun.Length - 1);
        int endRow = Math.Min((firstBand + BandsPerPart) * Band, rest.RowCount);
        fixed (int* runs = firstRun, columns = runColumns)
        {
            int offset = firstBand * Band;
            Loop.For((endBand - firstBand) * Band, new Runs(
                runs + firstBand, columns, (double*)runValues.Address, x, y + offset));
        }

        new Span<double>(y + (endBand * Band), Math.Max(0, endRow - (endBand * Band))).Clear();
        rest.AddProduct(x, y, firstBand * Band, endRow);
    }

    private readonly struct Runs(int* firstRun, int* columns, double* values, double* x, double* y) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T>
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

    private sealed record Multiplication(SparseProduct Matrix) : Routine, IParallelWork
    {
        private nint x, y;

        public override double Run(in Block whole, Team team)
        {
            (x, y) = ((nint)whole.Input(0), (nint)whole.Output());
            int rows = Matrix.rest.RowCount;
            team.Run(this, ((rows - 1) / (Band * BandsPerPart)) + 1, rows);
            return 0;
        }

        public void Run(int part, int thread) => Matrix.MultiplyRows((double*)x, (double*)y, part * BandsPerPart);

        public bool Equals(Multiplication? other) => ReferenceEquals(this, other);

        public override int GetHashCode() => Matrix.GetHashCode();
    }
}
