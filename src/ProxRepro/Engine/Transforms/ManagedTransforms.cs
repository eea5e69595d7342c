using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The back end where FFTW is missing. Lines lie side by side in a vector, as columns do already. Rows are turned, and
/// two real ones a and b go as a + ib, whose transform Z gives 2A_k = Z_k + conj Z_−k and 2iB_k = Z_k − conj Z_−k.
/// </summary>
internal sealed unsafe class ManagedTransforms<T, TReal>(Layout layout) : LineTransforms(layout)
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    private readonly VectorFft<T, TReal> alongRows = VectorFft<T, TReal>.Of(layout.Shape.Columns);
    private readonly VectorFft<T, TReal> alongColumns = VectorFft<T, TReal>.Of(layout.Shape.Rows);

    /// <summary>The elements of a row of vectors: the pixels, or the two parts of each frequency.</summary>
    private int RowLength => (Columns + 2) * T.Count;

    [MethodImpl(Loop.Hot)]
    public override void RowsForward(void* pixels, void* spectrum, int count)
    {
        TReal* z = Workspace<TReal>(RowLength + alongRows.WorkLength), parts = z + RowLength;
        T half = 0.5, minusI = T.Signs * -0.0;
        for (int first = 0, n = Columns; first < count; first += T.Count)
        {
            int lines = Math.Min(T.Count, count - first);
            new Span<TReal>(parts, lines < T.Count ? n * T.Count : 0).Clear();
            Transposition.Copy((TReal*)pixels + ((nint)first * n), n, parts, T.Count, lines, n);
            alongRows.Run(parts, z, T.Count, parts, inverse: false);
            for (nint k = 0, end = Frequencies; k < end; k++)
            {
                T a = T.Load(z + (k * T.Count)) * half, b = T.Load(z + ((k == 0 ? 0 : n - k) * T.Count)) * half;
                (a + b).Store(parts + (2 * k * T.Count));
                (T.Swap(a - b) ^ minusI).Store(parts + (((2 * k) + 1) * T.Count));
            }

            Transposition.Copy(parts, T.Count, (TReal*)spectrum + (first * Pitch), Pitch, 2 * Frequencies, lines);
        }
    }

    [MethodImpl(Loop.Hot)]
    public override void RowsInverse(void* spectrum, void* pixels, int count)
    {
        TReal* parts = Workspace<TReal>(RowLength + alongRows.WorkLength), z = parts + RowLength;
        var plusI = T.Signs * 0;
        for (int first = 0, n = Columns; first < count; first += T.Count)
        {
            int lines = Math.Min(T.Count, count - first);
            new Span<TReal>(parts, lines < T.Count ? RowLength : 0).Clear();
            Transposition.Copy((TReal*)spectrum + (first * Pitch), Pitch, parts, T.Count, lines, 2 * Frequencies);
            for (nint k = 1; 2 * k < n; k++)
            {
                TReal* both = parts + (2 * k * T.Count);
                T real = T.Load(both), imaginary = T.Swap(T.Load(both + T.Count)) ^ plusI;
                (real + imaginary).Store(z + (k * T.Count));
                (real - imaginary).Store(z + ((n - k) * T.Count));
            }

            // Frequencies 0 and n/2 are real.
            T.Load(parts).Store(z);
            if (n % 2 == 0)
            {
                T.Load(parts + (n * T.Count)).Store(z + (n / 2 * T.Count));
            }

            alongRows.Run(z, parts, T.Count, z, inverse: true);
            Transposition.Copy(parts, T.Count, (TReal*)pixels + ((nint)first * n), n, n, lines);
        }
    }

    [MethodImpl(Loop.Hot)]
    public override void ColumnsInPlace(void* spectrum, int count, bool inverse)
    {
        TReal* strip = Workspace<TReal>((Rows * T.Count) + alongColumns.WorkLength), work = strip + (Rows * T.Count);
        for (int first = 0; first < 2 * count; first += T.Count)
        {
            // Rows are padded with zeros to eight elements, which is only half of the widest vector.
            TReal* y = (TReal*)spectrum + first;
            if (T.Count <= 8 || (2 * count) - first > 8)
            {
                alongColumns.Run(y, y, Pitch, work, inverse);
                continue;
            }

            new Span<TReal>(strip, Rows * T.Count).Clear();
            CopyEight(y, Pitch, strip, T.Count);
            alongColumns.Run(strip, strip, T.Count, work, inverse);
            CopyEight(strip, T.Count, y, Pitch);
        }
    }

    private void CopyEight(TReal* from, nint fromPitch, TReal* to, nint toPitch)
    {
        for (int row = 0; row < Rows; row++, from += fromPitch, to += toPitch)
        {
            new Span<TReal>(from, 8).CopyTo(new(to, 8));
        }
    }
}
