using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// Block matching: each patch of a grid that covers a plane, grouped with the patches near it that are most like it.
/// A patch is named by the place of its first pixel in a padded plane, whose rows lie <see cref="Pitch"/> apart.
/// </summary>
internal sealed unsafe class PatchGroups
{
    /// <summary>The patches in a group, and the side of a patch.</summary>
    public const int Size = 32, Side = 6;

    /// <summary>A patch's rows are read and written this wide.</summary>
    public const int Width = 8;

    private const int WindowRows = 33, WindowColumns = 32, Candidates = WindowRows * WindowColumns;

    /// <summary>The low bits of a distance give way to the candidate's number, so that no two are equal.</summary>
    private const int NumberMask = 2047;

    /// <summary>The groups of two blocks with a third between them share no pixel.</summary>
    private const int BlockSide = 64;

    private readonly int[] members;

    /// <summary>The groups of each block, for each of the four colours of a 2×2 chequer.</summary>
    private readonly List<Range>[] blocks = [[], [], [], []];

    /// <param name="guide">The plane in which patches are compared.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="shift">Moves the grid, so that successive groupings differ.</param>
    /// <param name="team">The threads.</param>
    public PatchGroups(ReadOnlySpan<double> guide, Shape shape, int shift, Team team)
    {
        (Rows, Columns) = (shape.Rows, shape.Columns);
        (PatchRows, PatchColumns) = (Math.Min(Side, (Rows + 1) / 2), Math.Min(Side, (Columns + 1) / 2));
        Pitch = Math.Max(Columns, WindowColumns) + Width;
        List<int> tops = Grid(Rows, PatchRows, shift), lefts = Grid(Columns, PatchColumns, shift);
        members = new int[tops.Count * lefts.Count * Size];
        for (int top = 0, bottom; top < tops.Count; top = bottom)
        {
            bottom = EndOfBlock(tops, top);
            for (int left = 0, right; left < lefts.Count; left = right)
            {
                right = EndOfBlock(lefts, left);
                int first = Count, width = right - left;
                for (int i = 0; i < (bottom - top) * width; i++)
                {
                    members[Count++ * Size] = (tops[top + (i / width)] * Pitch) + lefts[left + (i % width)];
                }

                blocks[(tops[top] / BlockSide % 2 * 2) + (lefts[left] / BlockSide % 2)].Add(first..Count);
            }
        }

        float[] plane = new float[PaddedLength];
        Pad(guide, plane.AsSpan(), guide[0], 1 / Math.Max(Reach(guide), 1e-300));
        ForEach(team, group => Match(plane, group));
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary><see cref="Side"/>, or half of a plane that is too small for that.</summary>
    public int PatchRows { get; }

    public int PatchColumns { get; }

    public int Pitch { get; }

    public int PaddedLength => (Rows + Side) * Pitch;

    public int Count { get; }

    /// <summary>A group's patches, that of the grid first. They repeat if the plane has too few.</summary>
    public ReadOnlySpan<int> this[int group] => members.AsSpan(group * Size, Size);

    /// <summary>
    /// Visits all groups. Those that share a pixel take turns in a fixed order, whatever the number of threads.
    /// </summary>
    public void ForEach(Team team, Action<int> visit)
    {
        foreach (var colour in blocks)
        {
            team.Run(new BlockVisit(colour, visit), colour.Count, Math.Min(Count, 1 << 16) * Size * Side * Side);
        }
    }

    /// <summary>Writes (value − offset)·factor to a padded plane, and leaves the padding as it is.</summary>
    [MethodImpl(Loop.Hot)]
    public void Pad<T>(ReadOnlySpan<double> plane, Span<T> padded, double offset = 0, double factor = 1)
        where T : INumberBase<T>
    {
        for (int row = 0; row < Rows; row++)
        {
            var source = plane.Slice(row * Columns, Columns);
            var target = padded.Slice(row * Pitch, Columns);
            for (int i = 0; i < source.Length; i++)
            {
                target[i] = T.CreateTruncating((source[i] - offset) * factor);
            }
        }
    }

    [MethodImpl(Loop.Hot)]
    public void Unpad<T>(ReadOnlySpan<T> padded, Span<double> plane)
        where T : INumberBase<T>
    {
        for (int row = 0; row < Rows; row++)
        {
            var source = padded.Slice(row * Pitch, Columns);
            var target = plane.Slice(row * Columns, Columns);
            for (int i = 0; i < source.Length; i++)
            {
                target[i] = double.CreateTruncating(source[i]);
            }
        }
    }

    /// <summary>Where patches start along one axis: neighbours share a line, and both ends are reached.</summary>
    private static List<int> Grid(int length, int side, int shift)
    {
        int step = Math.Max(side - 1, 1);
        List<int> starts = [0];
        for (int start = step - (shift % step); starts[^1] < length - side; start += step)
        {
            starts.Add(Math.Min(start, length - side));
        }

        return starts;
    }

    private static int EndOfBlock(List<int> starts, int first)
    {
        int end = first;
        while (end < starts.Count && starts[end] / BlockSide == starts[first] / BlockSide)
        {
            end++;
        }

        return end;
    }

    [MethodImpl(Loop.Hot)]
    private static double Reach(ReadOnlySpan<double> plane)
    {
        double reach = 0;
        foreach (double value in plane)
        {
            reach = double.MaxNative(reach, Math.Abs(value - plane[0]));
        }

        return reach;
    }

    /// <summary>A bound with exactly <paramref name="wanted"/> of the distinct keys below it, by bisection.</summary>
    [MethodImpl(Loop.Hot)]
    private static int Threshold(int* keys, int length, int wanted)
    {
        for (int low = 0, high = int.MaxValue; ;)
        {
            var bound = Vector256.Create(low + ((high - low) / 2));
            Vector256<int> even = default, odd = default;
            for (int i = 0; i < length; i += 16)
            {
                even -= Vector256.LessThan(Vector256.Load(keys + i), bound);
                odd -= Vector256.LessThan(Vector256.Load(keys + i + 8), bound);
            }

            int below = Vector256.Sum(even + odd);
            if (below == wanted)
            {
                return bound[0];
            }

            (low, high) = below < wanted ? (bound[0], high) : (low, bound[0]);
        }
    }

    [MethodImpl(Loop.Inline)]
    private static Vector256<float> AddSquare(Vector256<float> sum, Vector256<float> difference) =>
        Vector256.MultiplyAddEstimate(difference, difference, sum);

    [MethodImpl(Loop.Hot)]
    [SkipLocalsInit]
    private void Match(float[] plane, int group)
    {
        var found = members.AsSpan(group * Size, Size);
        var (row, column) = Math.DivRem(found[0], Pitch);
        int rows = Math.Min(WindowRows, Rows - PatchRows + 1);
        int columns = Math.Min(WindowColumns, Columns - PatchColumns + 1);
        int top = Math.Clamp(row - (WindowRows / 2), 0, Rows - PatchRows + 1 - rows);
        int left = Math.Clamp(column - (WindowColumns / 2), 0, Columns - PatchColumns + 1 - columns);
        int* keys = stackalloc int[Candidates];
        fixed (float* pixels = plane)
        {
            for (int i = 0; i < rows; i++)
            {
                Compare(pixels + found[0], pixels + ((top + i) * Pitch) + left, keys, i * WindowColumns);
                for (int j = columns; j < WindowColumns; j++)
                {
                    keys[(i * WindowColumns) + j] = int.MaxValue;
                }
            }
        }

        keys[((row - top) * WindowColumns) + column - left] = int.MaxValue;
        int count = 1, length = rows * WindowColumns;
        var bound = Vector256.Create(Threshold(keys, length, Math.Min(Size, rows * columns) - 1));
        for (int i = 0; i < length; i += 8)
        {
            uint chosen = Vector256.LessThan(Vector256.Load(keys + i), bound).ExtractMostSignificantBits();
            for (; chosen != 0; chosen &= chosen - 1)
            {
                int number = i + BitOperations.TrailingZeroCount(chosen);
                found[count++] = ((top + (number / WindowColumns)) * Pitch) + left + (number % WindowColumns);
            }
        }

        for (int k = count; k < Size; k++)
        {
            found[k] = found[k - count];
        }
    }

    /// <summary>The keys of a row of candidates. Squared distances sort as their bits do.</summary>
    [MethodImpl(Loop.Hot)]
    private void Compare(float* patch, float* candidates, int* keys, int first)
    {
        Vector256<float> a = default, b = default, c = default, d = default;
        nint columns = PatchColumns, pitch = Pitch;
        for (int i = PatchRows; i > 0; i--, patch += pitch, candidates += pitch)
        {
            for (nint j = 0; j < columns; j++)
            {
                var pixel = Vector256.Create(patch[j]);
                a = AddSquare(a, pixel - Vector256.Load(candidates + j));
                b = AddSquare(b, pixel - Vector256.Load(candidates + j + 8));
                c = AddSquare(c, pixel - Vector256.Load(candidates + j + 16));
                d = AddSquare(d, pixel - Vector256.Load(candidates + j + 24));
            }
        }

        Vector256<int> numbers = Vector256.CreateSequence(first, 1), kept = Vector256.Create(~NumberMask);
        ((a.AsInt32() & kept) | numbers).Store(keys + first);
        ((b.AsInt32() & kept) | (numbers + Vector256.Create(8))).Store(keys + first + 8);
        ((c.AsInt32() & kept) | (numbers + Vector256.Create(16))).Store(keys + first + 16);
        ((d.AsInt32() & kept) | (numbers + Vector256.Create(24))).Store(keys + first + 24);
    }

    private sealed class BlockVisit(List<Range> blocks, Action<int> visit) : IParallelWork
    {
        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            for (int group = blocks[part].Start.Value, end = blocks[part].End.Value; group < end; group++)
            {
                visit(group);
            }
        }
    }
}
