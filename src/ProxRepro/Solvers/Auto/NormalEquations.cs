using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro.Solvers;

/// <summary>Solves (Σ c_k A_kᵀW_k A_k + ridge)x = b, and factors again when a c_k or a diagonal W_k changes.</summary>
internal sealed class NormalEquations
{
    /// <summary>
    /// Tikhonov regularisation, relative to each diagonal entry, so that a null space does not amplify rounding. A
    /// larger value would slow convergence along the smallest eigenvalues; it does not change the solution.
    /// </summary>
    private const double Ridge = 1e-11;

    private readonly Metric.Part[] parts;
    private readonly Gram[] grams;
    private readonly double[] weights, ridge;
    private readonly SparseCholesky factor;

    /// <param name="parts">The c_k and W_k.</param>
    /// <param name="matrices">The A_k.</param>
    public NormalEquations(Metric.Part[] parts, SparseMatrix[] matrices)
    {
        int size = matrices[0].ColumnCount;
        (this.parts, grams) = (parts, [.. matrices.Select(matrix => new Gram(matrix))]);
        (weights, ridge) = ([.. parts.Select(_ => 0.0), 1], new double[size]);
        int[] places = [.. Enumerable.Range(0, size + 1)];
        var diagonal = new SparseMatrix(size, places, places[..size], ridge);
        factor = SparseCholesky.TryCreate([.. grams.Select(gram => gram.Matrix), diagonal])!;
    }

    /// <summary>Solves; <paramref name="bound"/> stands in for the diagonal entry of an all-zero column.</summary>
    public void Solve(ReadOnlySpan<double> right, double bound, Span<double> solution)
    {
        bool changed = false;
        for (int k = 0; k < parts.Length; k++)
        {
            changed |= grams[k].Update(parts[k].Rows) | weights[k] != parts[k].Weight.Value;
            weights[k] = parts[k].Weight.Value;
        }

        if (changed)
        {
            for (int j = 0; j < ridge.Length; j++)
            {
                double entry = 0;
                for (int k = 0; k < parts.Length; k++)
                {
                    entry += weights[k] * grams[k].Diagonal[j];
                }

                ridge[j] = Ridge * (entry > 0 ? entry : bound);
            }

            factor.Refactor(weights);
        }

        factor.Solve(right, solution);
    }

    /// <summary>AᵀWA, whose values are rewritten in place.</summary>
    private sealed class Gram
    {
        private readonly SparseMatrix a, transposed;
        private readonly int[] starts, columns;
        private readonly double[] values, row;
        private double version = -1;

        public Gram(SparseMatrix matrix)
        {
            (a, transposed) = (matrix, matrix.Transposed());
            var plain = transposed.Times(a);
            starts = new int[a.ColumnCount + 1];
            (columns, values) = (new int[plain.EntryCount], new double[plain.EntryCount]);
            (row, Diagonal) = (new double[a.ColumnCount], new double[a.ColumnCount]);
            for (int j = 0; j < a.ColumnCount; j++)
            {
                plain.ColumnsOf(j).CopyTo(columns.AsSpan(starts[j]));
                plain.ValuesOf(j).CopyTo(values.AsSpan(starts[j]));
                starts[j + 1] = starts[j] + plain.ColumnsOf(j).Length;
                Diagonal[j] = plain.ColumnsOf(j).IndexOf(j) is >= 0 and var place ? plain.ValuesOf(j)[place] : 0;
            }

            Matrix = new(a.ColumnCount, starts, columns, values);
        }

        public SparseMatrix Matrix { get; }

        public double[] Diagonal { get; }

        /// <summary>Takes in the weights if they are new, and says whether they were.</summary>
        [MethodImpl(Loop.Hot)]
        public bool Update(RowWeights? weights)
        {
            if (weights is null || weights.Version == version)
            {
                return false;
            }

            version = weights.Version;
            for (int j = 0; j < row.Length; j++)
            {
                Interruption.Check();
                var rows = transposed.ColumnsOf(j);
                for (int r = 0; r < rows.Length; r++)
                {
                    double share = weights.Current[rows[r]] * transposed.ValuesOf(j)[r];
                    var places = a.ColumnsOf(rows[r]);
                    var entries = a.ValuesOf(rows[r]);
                    for (int k = 0; k < places.Length; k++)
                    {
                        row[places[k]] += share * entries[k];
                    }
                }

                Diagonal[j] = row[j];
                for (int k = starts[j]; k < starts[j + 1]; k++)
                {
                    (values[k], row[columns[k]]) = (row[columns[k]], 0);
                }
            }

            return true;
        }
    }
}
