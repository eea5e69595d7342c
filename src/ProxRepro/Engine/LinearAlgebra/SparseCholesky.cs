using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// The supernodal Cholesky factor of Σ w_k A_k, for fixed symmetric A_k and changing weights. A panel holds the columns
/// of one supernode as [L₁₁⁻¹; −L₂₁L₁₁⁻¹], so each half of a solve is one dense product per panel.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The entries are a handle that the collector releases.")]
internal sealed unsafe class SparseCholesky
{
    private const long MostEntries = 60_000_000;

    private readonly SparseMatrix[] parts;
    private readonly int[] original, position, panelOf, places;
    private readonly double[] factored;
    private readonly Panel[] panels;
    private readonly NdArray work, front;
    private readonly AlignedBuffer entries;
    private readonly int size;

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

        static int Padded(int height) => (height + Panel.Strip - 1) & -Panel.Strip;
        var list = new List<(int[] Rows, int Height, int Width, int Offset)>();
        foreach (var (columns, below) in pivots)
        {
            int[] rows = [.. columns, .. below];
            foreach (ref int row in rows.AsSpan())
            {
                row = position[row];
            }

            Array.Sort(rows);
            for (int first = 0; first < columns.Length; first += Panel.Widest)
            {
                // The padding points at a spare element after the last row.
                var (height, width) = (rows.Length - first, Math.Min(Panel.Widest, columns.Length - first));
                int[] own = new int[Padded(height)];
                own.AsSpan().Fill(original.Length);
                rows.AsSpan(first).CopyTo(own);
                panelOf.AsSpan(own[0], width).Fill(list.Count);
                list.Add((own, height, width, size));
                size += width * own.Length;
            }
        }

        entries = new AlignedBuffer(size);
        GC.AddMemoryPressure(1 + (8L * size));
        panels = [.. list.Select(each => new Panel(each.Rows, each.Height, each.Width, entries.Pointer + each.Offset))];
        work = new(new Shape(original.Length + 1));
        front = new(new Shape(4, Padded(original.Length) + Panel.Widest));
    }

    ~SparseCholesky() => GC.RemoveMemoryPressure(1 + (8L * size));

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
        new Span<double>(entries.Pointer, size).Clear();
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
        double* x = (double*)work.Address, scratch = (double*)front.Address;
        x[original.Length] = 0;
        for (int k = 0; k < original.Length; k++)
        {
            x[k] = b[original[k]];
        }

        foreach (var panel in panels)
        {
            panel.Spread(x, scratch);
        }

        new Span<double>(scratch, 4 * Panel.Widest).Clear();
        for (int s = panels.Length - 1; s >= 0; s--)
        {
            var panel = panels[s];
            panel.Gather(x, (Vector256<double>*)scratch);
        }

        for (int k = 0; k < original.Length; k++)
        {
            solution[original[k]] = x[k];
        }
    }

    /// <summary>Adds the matrix's own entries to the updates that earlier panels have left.</summary>
    [MethodImpl(Loop.Hot)]
    private void Assemble(in Panel panel, ReadOnlySpan<double> weights)
    {
        for (int k = 0; k < panel.Height; k++)
        {
            places[panel.Rows[k]] = k;
        }

        for (int j = 0; j < panel.Width; j++)
        {
            int column = panel.Rows[j];
            double updates = panel[j, j];
            for (int part = 0; part < parts.Length; part++)
            {
                var rows = parts[part].ColumnsOf(original[column]);
                var values = parts[part].ValuesOf(original[column]);
                for (int k = 0; k < rows.Length; k++)
                {
                    if (position[rows[k]] >= column)
                    {
                        panel[places[position[rows[k]]], j] += weights[part] * values[k];
                    }
                }
            }

            work[column] = panel[j, j] - updates;
        }
    }

    [MethodImpl(Loop.Hot)]
    private void FactorColumns(Panel panel)
    {
        double* sum = (double*)front.Address, weights = sum + front.Shape.Columns;
        for (int j = 0; j < panel.Width; j++)
        {
            for (int k = 0; k < j; k++)
            {
                weights[k] = panel[j, k];
            }

            panel.Combine(0, j, weights, j, sum);

            // Rounding can take a pivot of a nearly singular matrix below the noise in its diagonal entry.
            double root = Math.Sqrt(Math.Max(panel[j, j] - sum[j], 1e-15 * work[panel.Rows[j]])), inverse = 1 / root;
            for (int k = j + 1; k < panel.Height; k++)
            {
                ref double entry = ref panel[k, j];
                entry = (entry - sum[k]) * inverse;
            }

            panel[j, j] = root;
        }
    }

    [MethodImpl(Loop.Hot)]
    private void UpdateLaterPanels(Panel panel)
    {
        var (rows, height, pitch) = (panel.Rows, panel.Height, front.Shape.Columns);
        double* sums = (double*)front.Address;
        fixed (int* offsets = places)
        {
            for (int k = panel.Width, computed = -4; k < height;)
            {
                var target = panels[panelOf[rows[k]]];
                int[] targetRows = target.Rows;
                for (int i = k, place = 0; i < height; offsets[i++] = target.OffsetOf(place))
                {
                    while (targetRows[place] != rows[i])
                    {
                        place++;
                    }
                }

                for (; k < height && rows[k] - targetRows[0] < target.Width; k++)
                {
                    if (k >= computed + 4)
                    {
                        panel.TimesOwnRows(computed = k, sums, pitch);
                    }

                    double* column = (double*)Unsafe.AsPointer(ref target[0, rows[k] - targetRows[0]]);
                    double* sum = sums + ((k - computed) * pitch);
                    for (nint i = k; i < height; i++)
                    {
                        column[offsets[i]] -= sum[i];
                    }
                }
            }
        }
    }

    /// <summary>[L₁₁; L₂₁] becomes the P with P·L₁₁ = [Id; −L₂₁], from the last column back.</summary>
    [MethodImpl(Loop.Hot)]
    private void Invert(Panel panel)
    {
        double* sum = (double*)front.Address, weights = sum + front.Shape.Columns;
        for (int j = panel.Width - 1; j >= 0; j--)
        {
            for (int k = j + 1; k < panel.Width; k++)
            {
                (weights[k], panel[k, j]) = (panel[k, j], 0);
            }

            panel.Combine(j + 1, panel.Width - j - 1, weights + j + 1, j, sum);
            double inverse = panel[j, j] = 1 / panel[j, j];
            for (int k = j + 1; k < panel.Height; k++)
            {
                ref double entry = ref panel[k, j];
                entry = -(sum[k] + entry) * inverse;
            }
        }
    }
}
