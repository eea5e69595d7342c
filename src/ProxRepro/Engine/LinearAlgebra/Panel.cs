using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// A dense block of a sparse factor, zero above its diagonal. It lies in strips of eight rows, each column by column,
/// so that products with it and with its transpose both read memory straight through.
/// </summary>
/// <param name="rows">Its rows in the factor, first those of its own columns, and padded to whole strips.</param>
/// <param name="height">The rows without the padding.</param>
/// <param name="width">The columns, at most <see cref="Widest"/>.</param>
/// <param name="entries">Where it lies.</param>
internal readonly unsafe struct Panel(int[] rows, int height, int width, double* entries)
{
    public const int Widest = 32, Strip = 8;

    /// <summary>How many entries ahead a solve asks for, since a large factor does not stay in the caches.</summary>
    private const int Ahead = 256;

    public int[] Rows => rows;

    public int Height => height;

    public int Width => width;

    public ref double this[int row, int column]
    {
        [MethodImpl(Loop.Inline)]
        get => ref entries[OffsetOf(row) + (column * Strip)];
    }

    [MethodImpl(Loop.Inline)]
    public int OffsetOf(int row) => ((row & -Strip) * width) + (row & (Strip - 1));

    /// <summary>Sets sums, from the strip of a row on, to Σ_k weights[k]·(column first + k).</summary>
    [MethodImpl(Loop.Hot)]
    public void Combine(int first, int count, double* weights, int fromRow, double* sums)
    {
        for (int row = fromRow & -Strip; row < rows.Length; row += Strip)
        {
            CombineStrip(entries + (row * width) + (first * Strip), count, weights, sums + row);
        }
    }

    /// <summary>Sets four arrays, a pitch apart, to the products with four rows from the given one on.</summary>
    [SkipLocalsInit]
    [MethodImpl(Loop.Hot)]
    public void TimesOwnRows(int fromRow, double* sums, nint pitch)
    {
        double* weights = stackalloc double[4 * Widest], end = weights + (4 * width);
        for (int k = 0; k < 4 * width; k++)
        {
            weights[k] = this[Math.Min(fromRow + (k & 3), height - 1), k >> 2];
        }

        double* x = entries + ((fromRow & -Strip) * width);
        for (double* y = sums + (fromRow & -Strip); y < sums + rows.Length; y += Strip)
        {
            Vector256<double> a = default, b = default, c = default, d = default;
            Vector256<double> e = default, f = default, g = default, h = default;
            for (double* w = weights; w < end; w += 4, x += Strip)
            {
                Vector256<double> low = Vector256.Load(x), high = Vector256.Load(x + 4);
                Add(ref a, ref b, low, high, w[0]);
                Add(ref c, ref d, low, high, w[1]);
                Add(ref e, ref f, low, high, w[2]);
                Add(ref g, ref h, low, high, w[3]);
            }

            Store(a, b, y);
            Store(c, d, y + pitch);
            Store(e, f, y + (2 * pitch));
            Store(g, h, y + (3 * pitch));
        }
    }

    /// <summary>Takes the values of its own columns out of x, and adds the product with them to its rows.</summary>
    [MethodImpl(Loop.Inline)]
    public void Spread(double* x, double* work)
    {
        double* own = x + rows[0], weights = work + Strip;
        for (int j = 0; j < width; j++)
        {
            (weights[j], own[j]) = (own[j], 0);
        }

        fixed (int* first = rows)
        {
            for (int row = 0; row < rows.Length; row += Strip)
            {
                CombineStrip(entries + (row * width), Math.Min(width, row + Strip), weights, work);
                int* at = first + row;
                x[at[0]] += work[0];
                x[at[1]] += work[1];
                x[at[2]] += work[2];
                x[at[3]] += work[3];
                x[at[4]] += work[4];
                x[at[5]] += work[5];
                x[at[6]] += work[6];
                x[at[7]] += work[7];
            }
        }
    }

    /// <summary>Sets the values of its own columns to the transpose's product with those of its rows.</summary>
    /// <param name="x">The values.</param>
    /// <param name="sums">One zero per column, which it leaves zero.</param>
    [MethodImpl(Loop.Inline)]
    public void Gather(double* x, Vector256<double>* sums)
    {
        fixed (int* first = rows)
        {
            for (int row = rows.Length - Strip; row >= 0; row -= Strip)
            {
                int* at = first + row;
                var low = Vector256.Create(x[at[0]], x[at[1]], x[at[2]], x[at[3]]);
                var high = Vector256.Create(x[at[4]], x[at[5]], x[at[6]], x[at[7]]);
                nint last = Math.Min(width, row + Strip) - 1;
                double* column = entries + (row * width) + (last * Strip);
                for (var sum = sums + last; sum >= sums; sum--, column -= Strip)
                {
                    Loop.Prefetch(column - Ahead);
                    var product = Vector256.Load(column + 4) * high;
                    *sum += Vector256.MultiplyAddEstimate(Vector256.Load(column), low, product);
                }
            }

            for (int j = 0; j < width; j++)
            {
                (x[*first + j], sums[j]) = (Vector256.Sum(sums[j]), default);
            }
        }
    }

    [MethodImpl(Loop.Inline)]
    private static void CombineStrip(double* x, int count, double* weights, double* sums)
    {
        Vector256<double> a = default, b = default, c = default, d = default;
        for (; count > 1; count -= 2, weights += 2, x += 2 * Strip)
        {
            Loop.Prefetch(x + Ahead);
            Loop.Prefetch(x + Ahead + Strip);
            Add(ref a, ref b, Vector256.Load(x), Vector256.Load(x + 4), weights[0]);
            Add(ref c, ref d, Vector256.Load(x + Strip), Vector256.Load(x + Strip + 4), weights[1]);
        }

        if (count > 0)
        {
            Loop.Prefetch(x + Ahead);
            Add(ref a, ref b, Vector256.Load(x), Vector256.Load(x + 4), weights[0]);
        }

        Store(a + c, b + d, sums);
    }

    [MethodImpl(Loop.Inline)]
    private static void Add(
        ref Vector256<double> a, ref Vector256<double> b, Vector256<double> low, Vector256<double> high, double weight)
    {
        a = Vector256.MultiplyAddEstimate(low, Vector256.Create(weight), a);
        b = Vector256.MultiplyAddEstimate(high, Vector256.Create(weight), b);
    }

    [MethodImpl(Loop.Inline)]
    private static void Store(Vector256<double> low, Vector256<double> high, double* y)
    {
        low.Store(y);
        high.Store(y + 4);
    }
}
