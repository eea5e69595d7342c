using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.LinearAlgebra;

/// <summary>
/// A matrix on images whose weight for a neighbour depends only on the pixel and on the distance. It keeps one weight
/// per pixel and distance, which its transpose shares. The neighbours a columns to the left and to the right have equal
/// weights, so they are folded into one sum: before the products, or for the transpose after them.
/// </summary>
internal sealed unsafe class RingProduct
{
    /// <summary>Four of the widest vectors; and the most taps per entry at which this form pays.</summary>
    private const int NarrowestImage = 32, MostWaste = 5;

    private const int RowsPerPart = 48;

    private readonly Shape shape;
    private readonly int reach, pitch;

    /// <summary>Rows of the image, each as one line per distance.</summary>
    private readonly NdArray weights;

    /// <summary>For each a, the rows within reach and the lines of their distances.</summary>
    private readonly (int Down, int Ring)[][] terms;

    private RingProduct(SparseMatrix matrix, Shape shape, int furthest)
    {
        (this.shape, reach) = (shape, (int)Math.Sqrt(furthest));
        pitch = (shape.Columns + reach + 7) & ~7;
        var rings = new Dictionary<int, int>();
        int Ring(int distance) => rings.TryAdd(distance, rings.Count) ? rings.Count - 1 : rings[distance];
        terms = [.. Enumerable.Range(0, reach + 1).Select(a => Enumerable.Range(-reach, (2 * reach) + 1)
            .Where(down => Squared(down, a) <= furthest).Select(down => (down, Ring(Squared(down, a)))).ToArray())];
        weights = new NdArray(new Shape(shape.Planes * shape.Rows, rings.Count, (shape.Columns + 7) & ~7));
        for (int pixel = 0; pixel < shape.Length; pixel++)
        {
            for (int k = 0; k < matrix.ColumnsOf(pixel).Length; k++)
            {
                int ring = rings[Distance(pixel, matrix.ColumnsOf(pixel)[k], shape.Columns)];
                weights[pixel / shape.Columns, ring, pixel % shape.Columns] = matrix.ValuesOf(pixel)[k];
            }
        }
    }

    /// <summary>Null if the image is too narrow, or a few wide rows of the matrix would widen all the others.</summary>
    public static RingProduct? TryCreate(SparseMatrix matrix, Shape shape)
    {
        int furthest = 0;
        for (int pixel = 0; pixel < shape.Length; pixel++)
        {
            foreach (int other in matrix.ColumnsOf(pixel))
            {
                furthest = Math.Max(furthest, Distance(pixel, other, shape.Columns));
            }
        }

        bool pays = furthest < 64 * 64 && Math.PI * furthest * shape.Length
            <= MostWaste * (double)matrix.EntryCount;
        return pays && shape.Columns >= NarrowestImage ? new(matrix, shape, furthest) : null;
    }

    /// <summary>The product with the matrix or with its transpose, for one graph's threads.</summary>
    public ArrayMap For(Team team, bool transposed) => Loop.IsWide
        ? new RingSweep<WideLanes<double>>(this, team, transposed).Run
        : new RingSweep<PortableLanes<double>>(this, team, transposed).Run;

    private static int Squared(int down, int across) => (down * down) + (across * across);

    private static int Distance(int a, int b, int columns) =>
        Squared((a / columns) - (b / columns), (a % columns) - (b % columns));

    private sealed class RingSweep<T>(RingProduct matrix, Team team, bool transposed) : IParallelWork
        where T : struct, ILanes<T>, IVector<T, double>
    {
        private readonly int columns = matrix.shape.Columns, rows = matrix.shape.Rows;
        private readonly int reach = matrix.reach, pitch = matrix.pitch;
        private readonly int partsPerPlane = (matrix.shape.Rows + RowsPerPart - 1) / RowsPerPart;

        /// <summary>Each thread's lines, with zeros between them: one per a for the last few rows, in a ring.</summary>
        private readonly NdArray lines =
            new(new Shape(team.Size, (Slots(matrix) * (matrix.reach + 1)) + 1, matrix.pitch));
        private double* input, output;

        public void Run(ReadOnlySpan<double> x, double _, Span<double> y)
        {
            fixed (double* from = x, to = y)
            {
                input = from;
                output = to;
                team.Run(this, matrix.shape.Planes * partsPerPlane, y.Length);
            }
        }

        /// <summary>A line is read at a shift one turn late, when its stores have reached the cache.</summary>
        [SkipLocalsInit]
        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            var (plane, top) = (part / partsPerPlane, part % partsPerPlane * RowsPerPart);
            int end = Math.Min(rows, top + RowsPerPart), lag = transposed ? 0 : reach, mask = Slots(matrix) - 1;
            nint ringStep = matrix.weights.Shape.Columns, rowStep = matrix.weights.Shape.PlaneLength;
            double* x = input + (plane * rows * columns), y = output + (plane * rows * columns);
            double* w = (double*)matrix.weights.Address + (plane * rows * rowStep);
            double* own = (double*)lines.Address + (thread * lines.Shape.PlaneLength) + pitch;
            double** pairs = stackalloc double*[2 * (reach + 1) * ((2 * reach) + 1)];
            nint slot = (reach + 1) * pitch;
            for (int row = top - lag; row <= end + lag; row++)
            {
                double* line = own + ((row & mask) * slot), before = own + (((row - 1) & mask) * slot);
                double** next = pairs;
                int centre = transposed ? row : row - 1 - reach;
                if (!transposed && (uint)row < rows)
                {
                    new Span<double>(x + (row * columns), columns).CopyTo(new(line, columns));
                }

                for (int a = 0; a <= reach; a++)
                {
                    if (!transposed && a > 0)
                    {
                        Fold(before, 0, a, a, before + (a * pitch));
                    }

                    foreach (var (down, ring) in matrix.terms[a])
                    {
                        int other = centre + down;
                        if ((uint)other < rows)
                        {
                            *next++ = w + ((transposed ? other : centre) * rowStep) + (ring * ringStep);
                            *next++ = transposed ? x + (other * columns) : own + ((other & mask) * slot) + (a * pitch);
                        }
                    }

                    if (transposed && row < end)
                    {
                        Multiply(pairs, next, line + (a * pitch));
                        next = pairs;
                    }
                }

                if (transposed && row > top)
                {
                    Fold(before, pitch, 0, reach, y + ((row - 1) * columns));
                }
                else if (!transposed && centre >= top)
                {
                    Multiply(pairs, next, y + (centre * columns));
                }
            }
        }

        private static int Slots(RingProduct matrix) =>
            (int)BitOperations.RoundUpToPowerOf2((2 * (uint)matrix.reach) + 2);

        /// <summary>Σ x[a·step + a] + x[a·step − a] over a range of a, where a = 0 counts once.</summary>
        [MethodImpl(Loop.Hot)]
        private void Fold(double* x, nint step, nint first, nint last, double* y)
        {
            // Here and below, the last piece of a row overlaps the one before.
            for (int done = 0, width = columns; done < width; done += 4 * T.Count)
            {
                nint column = Math.Min(done, width - (4 * T.Count));
                var sum = Four<T, double>.Load(x + column + (first * (step + 1)));
                for (nint a = Math.Max(first, 1); a <= last; a++)
                {
                    sum.Add(x + column + (a * (step - 1)));
                    if (a > first)
                    {
                        sum.Add(x + column + (a * (step + 1)));
                    }
                }

                sum.Store(y + column);
            }
        }

        /// <summary>The sum of the products of pairs of lines.</summary>
        [MethodImpl(Loop.Hot)]
        private void Multiply(double** pairs, double** end, double* y)
        {
            for (int done = 0, width = columns; done < width; done += 4 * T.Count)
            {
                nint column = Math.Min(done, width - (4 * T.Count));
                Four<T, double> total = default;
                for (double** pair = pairs; pair < end; pair += 2)
                {
                    total.MultiplyAdd(Four<T, double>.Load(pair[1] + column), pair[0] + column);
                }

                total.Store(y + column);
            }
        }
    }
}
