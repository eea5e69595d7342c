using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// FFTW plans for small groups of lines. FFTW is fastest on complex lines that lie in a row and fit the first-level
/// cache, so real rows go to it at half their length, and long columns are turned into rows.
/// </summary>
internal sealed unsafe class FftwTransforms<T, TReal> : LineTransforms
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    /// <summary>Up to here FFTW has straight-line code that runs across columns where they lie.</summary>
    private const int LongestDirectColumn = 128;

    private readonly HalfLengthRows<T, TReal>? half;
    private readonly Groups rowsForward, rowsInverse, columnsForward, columnsInverse;

    /// <summary>The elements between columns that are turned into rows; 0 if they are not.</summary>
    private readonly int columnPitch;

    public FftwTransforms(Layout layout)
        : base(layout)
    {
        half = HalfLengthRows<T, TReal>.Fits(Columns) ? new(Columns) : null;
        columnPitch = Rows > LongestDirectColumn ? 16 * (((Rows + 7) / 8) | 1) : 0;

        // Estimating reads no element, so any two aligned addresses will do.
        nint x = (nint)Workspace<TReal>(64), y = x + 64;
        bool aligned = layout.Planes == 1 || (long)layout.Shape.PlaneLength * sizeof(TReal) % 16 == 0;
        int n = half is null ? Columns : Columns / 2;
        FftwLines pixels = new(x, 1, n), spectra = new(y, 1, Pitch / 2);
        rowsForward = new(half is null ? FftwKind.RealToComplex : FftwKind.Forward, n, Rows, pixels, spectra, aligned);
        rowsInverse = new(half is null ? FftwKind.ComplexToReal : FftwKind.Inverse, n, Rows, spectra, pixels, aligned);

        FftwLines source = columnPitch > 0 ? new(x, 1, columnPitch / 2) : new(x, Pitch / 2, 1);
        var target = columnPitch > 0 ? source with { Start = y } : source;
        columnsForward = new(FftwKind.Forward, Rows, Frequencies, source, target, true);
        columnsInverse = new(FftwKind.Inverse, Rows, Frequencies, source, target, true);
    }

    /// <summary>The lines of a group: their complex numbers side by side fill a cache line.</summary>
    private static int Group => 32 / sizeof(TReal);

    [MethodImpl(Loop.Hot)]
    public override void RowsForward(void* pixels, void* spectrum, int count)
    {
        TReal* x = (TReal*)pixels, y = (TReal*)spectrum, work = Workspace<TReal>(Math.Min(Group, Rows) * Pitch);
        for (int size; (size = Math.Min(Group, count)) > 0; count -= size, x += Group * Columns, y += Group * Pitch)
        {
            rowsForward[size].Execute(x, half is null ? y : work);
            for (TReal* z = work; half is not null && z < work + (size * Pitch); z += Pitch)
            {
                z[Columns] = z[0];
                z[Columns + 1] = z[1];
            }

            half?.Map(work, Pitch, y, Pitch, size, inverse: false);
        }
    }

    [MethodImpl(Loop.Hot)]
    public override void RowsInverse(void* spectrum, void* pixels, int count)
    {
        TReal* x = (TReal*)pixels, y = (TReal*)spectrum, work = Workspace<TReal>(Math.Min(Group, Rows) * Pitch);
        for (int row = 0; half is not null && row < count; row++)
        {
            y[(row * Pitch) + 1] = y[(row * Pitch) + Columns + 1] = TReal.Zero;
        }

        for (int size; (size = Math.Min(Group, count)) > 0; count -= size, x += Group * Columns, y += Group * Pitch)
        {
            half?.Map(y, Pitch, work, Pitch, size, inverse: true);
            rowsInverse[size].Execute(half is null ? y : work, x);
        }
    }

    [MethodImpl(Loop.Hot)]
    public override void ColumnsInPlace(void* spectrum, int count, bool inverse)
    {
        var plans = inverse ? columnsInverse : columnsForward;
        TReal* y = (TReal*)spectrum, lines = Workspace<TReal>((Batch + Group) * columnPitch);
        if (columnPitch > 0)
        {
            Transposition.CopyPairs(y, Pitch / 2, lines + (Group * columnPitch), columnPitch / 2, Rows, count);
        }

        // Each group's result takes the place of the group before it.
        for (int first = 0; first < count; first += Group)
        {
            TReal* to = columnPitch > 0 ? lines + (first * columnPitch) : y + (2 * first);
            plans[Math.Min(Group, count - first)].Execute(to + (Group * columnPitch), to);
        }

        if (columnPitch > 0)
        {
            Transposition.CopyPairs(lines, columnPitch / 2, y, Pitch / 2, count, Rows);
        }
    }

    /// <summary>The plans for a full group and for the last one.</summary>
    private sealed class Groups(FftwKind kind, int length, int lines, FftwLines from, FftwLines to, bool aligned)
    {
        private readonly FftwPlan?[] plans = Array.ConvertAll([lines >= Group ? Group : 0, lines % Group], count =>
            count == 0 ? null
            : (sizeof(TReal) == 4 ? Fftw.Single : Fftw.Double).Plan(kind, length, count, from, to, aligned));

        public FftwPlan this[int count] => plans[count == Group ? 0 : 1]!;
    }
}
