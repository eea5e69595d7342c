using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The fallback where FFTW is missing: each batch of lines goes through a <see cref="BatchTransform"/>.
/// </summary>
internal sealed unsafe class ManagedTransforms(Layout layout) : LineTransforms(layout)
{
    private readonly BatchTransform alongRows = new(layout.Shape.Columns), alongColumns = new(layout.Shape.Rows);

    [MethodImpl(Loop.Hot)]
    public override void RowsForward(double* pixels, double* spectrum, int count)
    {
        var batch = alongRows.Begin();
        Copy(count, Columns, pixels, Columns, 1, batch.Real, 1, Batch);
        batch = alongRows.Run(batch, count, inverse: false);
        Copy(count, Frequencies, batch.Real, 1, Batch, spectrum, Pitch, 2);
        Copy(count, Frequencies, batch.Imaginary, 1, Batch, spectrum + 1, Pitch, 2);
    }

    [MethodImpl(Loop.Hot)]
    public override void RowsInverse(double* spectrum, double* pixels, int count)
    {
        var batch = alongRows.Begin();
        Copy(count, Frequencies, spectrum, Pitch, 2, batch.Real, 1, Batch);
        Copy(count, Frequencies, spectrum + 1, Pitch, 2, batch.Imaginary, 1, Batch);

        // A frequency and its mirror add up to twice its real part.
        for (int i = Batch; i < (Columns + 1) / 2 * Batch; i++)
        {
            batch.Real[i] *= 2;
            batch.Imaginary[i] *= 2;
        }

        Copy(count, Columns, alongRows.Run(batch, count, inverse: true).Real, 1, Batch, pixels, Columns, 1);
    }

    [MethodImpl(Loop.Hot)]
    public override void ColumnsInPlace(double* spectrum, int count, bool inverse)
    {
        var batch = alongColumns.Begin();
        Copy(count, Rows, spectrum, 2, Pitch, batch.Real, 1, Batch);
        Copy(count, Rows, spectrum + 1, 2, Pitch, batch.Imaginary, 1, Batch);
        batch = alongColumns.Run(batch, count, inverse);
        Copy(count, Rows, batch.Real, 1, Batch, spectrum, 2, Pitch);
        Copy(count, Rows, batch.Imaginary, 1, Batch, spectrum + 1, 2, Pitch);
    }

    /// <summary>Copies lines between two layouts, each given by its steps from line to line and along a line.</summary>
    [MethodImpl(Loop.Hot)]
    private static void Copy(
        int lines, int length, double* from, nint fromLine, nint fromStep, double* to, nint toLine, nint toStep)
    {
        for (int k = 0; k < length; k++, from += fromStep, to += toStep)
        {
            for (int line = 0; line < lines; line++)
            {
                to[line * toLine] = from[line * fromLine];
            }
        }
    }
}
