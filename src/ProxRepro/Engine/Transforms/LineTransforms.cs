namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The unnormalised one-dimensional transforms that make up the 2-D transform of one image size in one precision, in
/// batches of <see cref="Batch"/> lines and a last, shorter one. Safe to call from several threads.
/// </summary>
internal abstract unsafe class LineTransforms(Layout spectrum)
{
    /// <summary>Every batch starts on the 16-byte boundary that FFTW planned for.</summary>
    public const int Batch = 16;

    [ThreadStatic]
    private static NdArray? workspace;

    protected int Rows { get; } = spectrum.Shape.Rows;

    protected int Columns { get; } = spectrum.Shape.Columns;

    protected int Frequencies { get; } = spectrum.Frequencies;

    protected int Pitch { get; } = spectrum.Pitch;

    public abstract void RowsForward(void* pixels, void* spectrum, int count);

    /// <summary>Destroys <paramref name="spectrum"/>.</summary>
    public abstract void RowsInverse(void* spectrum, void* pixels, int count);

    public abstract void ColumnsInPlace(void* spectrum, int count, bool inverse);

    /// <summary>Aligned memory, valid on this thread until the next call.</summary>
    protected static TReal* Workspace<TReal>(int length)
        where TReal : unmanaged
    {
        int doubles = (int)((long)length * sizeof(TReal) / sizeof(double)) + 1;
        return (TReal*)(workspace?.Length >= doubles ? workspace : workspace = new NdArray(new Shape(doubles))).Address;
    }
}
