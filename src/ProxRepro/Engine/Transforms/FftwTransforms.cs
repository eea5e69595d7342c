using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// FFTW plans for batches of lines. It gets the work in the forms that it does fastest: a real row as a complex one of
/// half the length, and a long column cut into blocks for which it has straight-line code.
/// </summary>
internal sealed unsafe class FftwTransforms<T, TReal> : LineTransforms
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    /// <summary>The elements between the rows of a batch of split columns: an odd number of cache lines.</summary>
    private const int WorkPitch = 40;

    /// <summary>The lengths of FFTW's straight-line code, best first.</summary>
    private static readonly int[] BlockLengths = [64, 32, 25, 20, 16, 15, 14, 12, 10, 9, 8, 7];

    private readonly HalfLengthRows<T, TReal>? half;
    private readonly MixedRadixFft<PortableLanes<TReal>, TReal>? split;
    private readonly Batches rowsForward, rowsInverse, columnsForward, columnsInverse;

    public FftwTransforms(Layout layout)
        : base(layout)
    {
        // Estimating reads no element, so any two aligned addresses will do.
        nint x = (nint)Workspace<TReal>(64), y = x + 64;
        bool aligned = layout.Planes == 1 || (long)layout.Shape.PlaneLength * sizeof(TReal) % 16 == 0;
        half = HalfLengthRows<T, TReal>.Fits(Columns) ? new(Columns) : null;
        int n = half is null ? Columns : Columns / 2;
        FftwLines pixels = new(x, 1, n), spectra = new(y, 1, Pitch / 2);
        rowsForward = new(half is null ? FftwKind.RealToComplex : FftwKind.Forward, n, Rows, pixels, spectra, aligned);
        rowsInverse = new(half is null ? FftwKind.ComplexToReal : FftwKind.Inverse, n, Rows, spectra, pixels, aligned);

        int block = Rows == 128 ? Rows : Array.Find(BlockLengths, length => Rows % length == 0);
        var radices = block > 0 && block < Rows ? MixedRadixFft<T, TReal>.Radices(Rows / block) : null;
        split = radices is null ? null : new(Rows, [.. radices, block]);
        int blocks = split?.Places.Length ?? 1;
        FftwLines target = new(y, blocks * Pitch / 2, 1), source = split is null ? target : new(x, WorkPitch / 2, 1);
        columnsForward = new(FftwKind.Forward, Rows / blocks, Frequencies, source, target, true);
        columnsInverse = new(FftwKind.Inverse, Rows / blocks, Frequencies, source, target, true);
    }

    [MethodImpl(Loop.Hot)]
    public override void RowsForward(void* pixels, void* spectrum, int count)
    {
        var z = half is null ? (TReal*)spectrum : Workspace<TReal>(count * Pitch);
        rowsForward[count].Execute(pixels, z);
        for (TReal* row = z; half is not null && row < z + (count * Pitch); row += Pitch)
        {
            row[Columns] = row[0];
            row[Columns + 1] = row[1];
        }

        half?.Map(z, (TReal*)spectrum, Pitch, count, inverse: false, (TReal*)pixels + (count * Columns));
    }

    [MethodImpl(Loop.Hot)]
    public override void RowsInverse(void* spectrum, void* pixels, int count)
    {
        TReal* y = (TReal*)spectrum, z = half is null ? y : Workspace<TReal>(count * Pitch);
        for (TReal* row = y; half is not null && row < y + (count * Pitch); row += Pitch)
        {
            row[1] = row[Columns + 1] = TReal.Zero;
        }

        half?.Map(y, z, Pitch, count, inverse: true, (TReal*)pixels);
        rowsInverse[count].Execute(z, pixels);
    }

    [MethodImpl(Loop.Hot)]
    public override void ColumnsInPlace(void* spectrum, int count, bool inverse)
    {
        var plan = (inverse ? columnsInverse : columnsForward)[count];
        if (split is null)
        {
            plan.Execute(spectrum, spectrum);
            return;
        }

        // Rows are padded to whole vectors of 256 bits.
        TReal* y = (TReal*)spectrum, work = Workspace<TReal>(Rows * WorkPitch);
        for (int first = 0; first < 2 * count; first += Vector<TReal>.Count)
        {
            split.Split(y + first, Pitch, work + first, WorkPitch, inverse);
        }

        foreach (int place in split.Places)
        {
            plan.Execute(work, y + (place * Pitch));
            work += Rows / split.Places.Length * WorkPitch;
        }
    }

    /// <summary>The plans for a full batch and for the last one.</summary>
    private sealed class Batches(FftwKind kind, int length, int lines, FftwLines x, FftwLines y, bool aligned)
    {
        private readonly FftwPlan?[] plans = Array.ConvertAll([lines >= Batch ? Batch : 0, lines % Batch], count =>
            count == 0 ? null
            : (sizeof(TReal) == 4 ? Fftw.Single : Fftw.Double).Plan(kind, length, count, x, y, aligned));

        public FftwPlan this[int count] => plans[count == Batch ? 0 : 1]!;
    }
}
