using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// The supernodal Cholesky factor of Σ w_k A_k, for fixed symmetric A_k and changing weights. A panel holds the columns
/// of one supernode as [L₁₁⁻¹; −L₂₁L₁₁⁻¹], so each half of a solve is one dense product per panel.
/// </summary>
internal sealed unsafe class SparseCholesky
{
    private const long MostEntries = 60_000_000;
    private const int WidestPanel = 32;

    private readonly SparseMatrix[] parts;
    private readonly int[] original, position, panelOf, places;
    private readonly double[] factored;
    private readonly Panel[] panels;
    private readonly NdArray entries, work, front;

    [MethodImpl(Loop.Hot)]
    private SparseCholesky(SparseMatrix[] parts, List<(int[] Columns, int[] Below)> pivots)
    {
        (this.parts, factored) = (parts, new double[parts.Length]);
        original = [.. pivots.SelectMany(pivot => pivot.Columns)];
        (position, panelOf, places) = (new int[original.Length], new int[original.Length], new int[original.Length]);
        for (int k = 0; k < original.Length; k++)
        {
            position[original[k]] = k;
        }

        var list = new List<Panel>();
        int size = 0;
        foreach (var (columns, below) in pivots)
        {
            int[] rows = [.. columns, .. below];
            foreach (ref int row in rows.AsSpan())
            {
                row = position[row];
            }

            Array.Sort(rows);
            for (int first = 0; first < columns.Length; first += WidestPanel)
            {
                var panel = new Panel(rows[first..], Math.Min(WidestPanel, columns.Length - first), size);
                panelOf.AsSpan(rows[first], panel.Width).Fill(list.Count);
                list.Add(panel);
                size += panel.Width * panel.Stride;
            }
        }

        panels = [.. list];
        (entries, work, front) =
            (new(new Shape(size)), new(new Shape(original.Length)), new(new Shape(original.Length + 8)));
    }

    /// <summary>Analyses the pattern; null if the factor would be too large.</summary>
    public static SparseCholesky? TryCreate(SparseMatrix[] parts) =>
        MinimumDegree.Order(parts, MostEntries) is { } pivots ? new SparseCholesky(parts, pivots) : null;

    /// <summary>Factors the sum with these weights, unless they are those of the last call.</summary>
    public void Factor(ReadOnlySpan<double> weights)
    {
        if (!weights.SequenceEqual(factored))
        {
            Refactor(weights);
        }
    }

    /// <summary>Factors the sum from the values that the parts hold now, in unchanged patterns.</summary>
    [MethodImpl(Loop.Hot)]
    public void Refactor(ReadOnlySpan<double> weights)
    {
        factored.AsSpan().Clear();
        entries.AsSpan().Clear();
        foreach (var panel in panels)
        {
            Interruption.Check();
            Assemble(panel, weights);
            FactorColumns(panel);
            UpdateLaterPanels(panel);
            Invert(panel);
        }

        weights.CopyTo(factored);
    }

    [MethodImpl(Loop.Hot)]
    public void Solve(ReadOnlySpan<double> b, Span<double> solution)
    {
        double* x = (double*)work.Address, f = (double*)front.Address;
        for (int k = 0; k < original.Length; k++)
        {
            x[k] = b[original[k]];
        }

        foreach (var panel in panels)
        {
            int[] rows = panel.Rows;
            Combine(panel, 0..panel.Width, x + rows[0], 1, 0);
            for (int k = 0; k < panel.Width; k++)
            {
                x[rows[k]] = f[k];
            }

            for (int k = panel.Width; k < rows.Length; k++)
            {
                x[rows[k]] += f[k];
            }
        }

        for (int s = panels.Length - 1; s >= 0; s--)
        {
            var panel = panels[s];
            int[] rows = panel.Rows;
            for (int k = 0; k < panel.Stride; k++)
            {
                f[k] = k < rows.Length ? x[rows[k]] : 0;
            }

            for (int j = panel.Width - 1; j >= 0; j--)
            {
                x[rows[j]] = Loops<double>.Dot(Column(panel, j), f, panel.Stride);
            }
        }

        for (int k = 0; k < original.Length; k++)
        {
            solution[original[k]] = x[k];
        }
    }

    [MethodImpl(Loop.Inline)]
    private double* Column(in Panel panel, int j) => (double*)entries.Address + panel.Offset + (j * panel.Stride);

    /// <summary>Sets the front, from a row on, to the sum of some columns j times factors[j·stride].</summary>
    [SkipLocalsInit]
    [MethodImpl(Loop.Hot)]
    private void Combine(in Panel panel, Range columns, double* factors, int stride, int firstRow)
    {
        var (first, count) = columns.GetOffsetAndLength(panel.Width);
        double** sources = stackalloc double*[WidestPanel];
        Span<double> weights = stackalloc double[WidestPanel];
        for (int k = 0; k < count; k++)
        {
            sources[k] = Column(panel, first + k);
            weights[k] = factors[(first + k) * stride];
        }

        WeightedSum.Compute(sources, weights[..count], (double*)front.Address, firstRow & ~7, panel.Stride);
    }

    /// <summary>Adds the matrix's own entries to the updates that earlier panels have left.</summary>
    [MethodImpl(Loop.Hot)]
    private void Assemble(in Panel panel, ReadOnlySpan<double> weights)
    {
        for (int k = 0; k < panel.Rows.Length; k++)
        {
            places[panel.Rows[k]] = k;
        }

        for (int j = 0; j < panel.Width; j++)
        {
            int column = panel.Rows[j];
            double* target = Column(panel, j);
            double updates = target[j];
            for (int part = 0; part < parts.Length; part++)
            {
                var rows = parts[part].ColumnsOf(original[column]);
                var values = parts[part].ValuesOf(original[column]);
                for (int k = 0; k < rows.Length; k++)
                {
                    if (position[rows[k]] >= column)
                    {
                        target[places[position[rows[k]]]] += weights[part] * values[k];
                    }
                }
            }

            work[column] = target[j] - updates;
        }
    }

    [MethodImpl(Loop.Hot)]
    private void FactorColumns(in Panel panel)
    {
        double* sum = (double*)front.Address;
        for (int j = 0; j < panel.Width; j++)
        {
            double* column = Column(panel, j);
            Combine(panel, 0..j, Column(panel, 0) + j, panel.Stride, j);

            // Rounding can take a pivot of a nearly singular matrix below the noise in its diagonal entry.
            double root = Math.Sqrt(Math.Max(column[j] - sum[j], 1e-15 * work[panel.Rows[j]]));
            for (int k = j + 1; k < panel.Rows.Length; k++)
            {
                column[k] = (column[k] - sum[k]) * (1 / root);
            }

            column[j] = root;
        }
    }

    [MethodImpl(Loop.Hot)]
    private void UpdateLaterPanels(in Panel panel)
    {
        int[] rows = panel.Rows;
        double* sum = (double*)front.Address, first = Column(panel, 0);
        for (int k = panel.Width; k < rows.Length;)
        {
            var target = panels[panelOf[rows[k]]];
            for (int i = k, place = 0; i < rows.Length; places[i++] = place)
            {
                while (target.Rows[place] != rows[i])
                {
                    place++;
                }
            }

            for (; k < rows.Length && places[k] < target.Width; k++)
            {
                Combine(panel, 0..panel.Width, first + k, panel.Stride, k);
                double* column = Column(target, places[k]);
                for (int i = k; i < rows.Length; i++)
                {
                    column[places[i]] -= sum[i];
                }
            }
        }
    }

    /// <summary>[L₁₁; L₂₁] becomes the P with P·L₁₁ = [Id; −L₂₁], from the last column back.</summary>
    [MethodImpl(Loop.Hot)]
    private void Invert(in Panel panel)
    {
        double* sum = (double*)front.Address;
        for (int j = panel.Width - 1; j >= 0; j--)
        {
            double* column = Column(panel, j);
            Combine(panel, (j + 1)..panel.Width, column, 1, j);
            double inverse = column[j] = 1 / column[j];
            for (int k = j + 1; k < panel.Rows.Length; k++)
            {
                column[k] = -(sum[k] + (k < panel.Width ? 0 : column[k])) * inverse;
            }
        }
    }

    /// <summary>The first <paramref name="Width"/> rows are the panel's own columns.</summary>
    private readonly record struct Panel(int[] Rows, int Width, int Offset)
    {
        public int Stride { get; } = (Rows.Length + 7) & ~7;
    }
}
