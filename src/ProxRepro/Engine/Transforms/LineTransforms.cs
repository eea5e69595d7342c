namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The unnormalised one-dimensional transforms that make up the 2-D transform of one image size, in batches of
/// <see cref="Batch"/> lines and a last, shorter one. Safe to call from several threads.
/// </summary>
internal abstract unsafe class LineTransforms(Layout spectrum)
{
    /// <summary>Even, so that every batch of real rows starts on the 16-byte boundary that FFTW planned for.</summary>
    public const int Batch = 16;

    protected int Rows { get; } = spectrum.Shape.Rows;

    protected int Columns { get; } = spectrum.Shape.Columns;

    protected int Frequencies { get; } = spectrum.Frequencies;

    protected int Pitch { get; } = spectrum.Pitch;

    public abstract void RowsForward(double* pixels, double* spectrum, int count);

    /// <summary>Destroys <paramref name="spectrum"/>.</summary>
    public abstract void RowsInverse(double* spectrum, double* pixels, int count);

    public abstract void ColumnsInPlace(double* spectrum, int count, bool inverse);
}
