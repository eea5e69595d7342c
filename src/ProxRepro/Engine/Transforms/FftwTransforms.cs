using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// FFTW plans for batches of rows and of columns. They match FFTW's own 2-D plans in speed, are much quicker to
/// measure, and let our threads share the work without changing a bit of the result.
/// </summary>
internal sealed unsafe class FftwTransforms : LineTransforms
{
    private readonly Batches rowsForward;
    private readonly Batches rowsInverse;
    private readonly Batches columnsForward;
    private readonly Batches columnsInverse;

    public FftwTransforms(Layout layout, PlannerEffort effort)
        : base(layout)
    {
        Effort = effort;
        using var pixelBuffer = new AlignedBuffer((long)Math.Min(Batch, Rows) * Columns);
        using var spectrumBuffer = new AlignedBuffer(layout.PlaneLength);
        double* pixels = pixelBuffer.Pointer, spectrum = spectrumBuffer.Pointer;
        int pitch = Pitch / 2;

        // With an odd number of pixels, every second plane starts between two 16-byte boundaries.
        var rowEffort = layout.Planes > 1 && layout.Shape.PlaneLength % 2 == 1
            ? effort | PlannerEffort.Unaligned
            : effort;
        rowsForward = new(Rows, count => Fftw.PlanRealToComplex(
            1, Columns, count, pixels, null, 1, Columns, spectrum, null, 1, pitch, rowEffort));
        rowsInverse = new(Rows, count => Fftw.PlanComplexToReal(
            1, Columns, count, spectrum, null, 1, pitch, pixels, null, 1, Columns, rowEffort));
        columnsForward = PlanColumns(-1);
        columnsInverse = PlanColumns(1);

        Batches PlanColumns(int sign) => new(Frequencies, count => Fftw.PlanComplex(
            1, Rows, count, spectrum, null, pitch, 1, spectrum, null, pitch, 1, sign, effort));
    }

    public PlannerEffort Effort { get; }

    [MethodImpl(Loop.Hot)]
    public override void RowsForward(double* pixels, double* spectrum, int count) =>
        Fftw.ExecuteRealToComplex(rowsForward[count], pixels, spectrum);

    [MethodImpl(Loop.Hot)]
    public override void RowsInverse(double* spectrum, double* pixels, int count) =>
        Fftw.ExecuteComplexToReal(rowsInverse[count], spectrum, pixels);

    [MethodImpl(Loop.Hot)]
    public override void ColumnsInPlace(double* spectrum, int count, bool inverse) =>
        Fftw.ExecuteComplex((inverse ? columnsInverse : columnsForward)[count], spectrum, spectrum);

    private readonly struct Batches(int lines, Func<int, FftwPlan> plan)
    {
        private readonly FftwPlan? full = lines >= Batch ? FftwPlan.Create(() => plan(Batch)) : null;
        private readonly FftwPlan? last = lines % Batch > 0 ? FftwPlan.Create(() => plan(lines % Batch)) : null;

        public nint this[int count] => (count == Batch ? full : last)!.Pointer;
    }
}
