using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>Copies a matrix to its transpose. The units have 4 or 8 bytes, and pitches count in units.</summary>
internal static unsafe class Transposition
{
    [MethodImpl(Loop.Hot)]
    public static void Copy<TUnit>(TUnit* from, nint fromPitch, TUnit* to, nint toPitch, int rows, int columns)
        where TUnit : unmanaged
    {
        int wide = 16 / sizeof(TUnit), tall = 2 * wide;
        var (tiledRows, tiledColumns) = Avx.IsSupported ? (rows & -tall, columns & -wide) : (0, 0);

        // The inner loop runs along the short side, so that each cache line on that side is used whole.
        nint down = tall * fromPitch, across = wide * toPitch;
        var (outer, inner) = (tiledRows / tall, tiledColumns / wide);
        var (fromOuter, toOuter, fromInner, toInner) = (down, (nint)tall, (nint)wide, across);
        if (inner > outer && outer > 1)
        {
            (outer, inner, fromOuter, toOuter, fromInner, toInner) = (inner, outer, wide, across, down, tall);
        }

        for (nint i = 0; i < outer; i++)
        {
            TUnit* x = from + (i * fromOuter), y = to + (i * toOuter);
            for (int j = inner; j > 0; j--, x += fromInner, y += toInner)
            {
                Tile(x, fromPitch, y, toPitch);
            }
        }

        for (nint i = tiledColumns == columns ? tiledRows : 0; i < rows; i++)
        {
            for (nint j = i < tiledRows ? tiledColumns : 0; j < columns; j++)
            {
                to[(j * toPitch) + i] = from[(i * fromPitch) + j];
            }
        }
    }

    /// <summary>Two squares of 16 bytes a side, one below the other, become one row of them.</summary>
    [MethodImpl(Loop.Inline)]
    private static void Tile<TUnit>(TUnit* x, nint pitch, TUnit* y, nint toPitch)
        where TUnit : unmanaged
    {
        TUnit* below = x + (16 / sizeof(TUnit) * pitch);
        Vector256<float> a = Join(x, below), b = Join(x + pitch, below + pitch);
        if (sizeof(TUnit) == 8)
        {
            Unpack(a, b, y, y + toPitch);
            return;
        }

        Vector256<float> c = Join(x + (2 * pitch), below + (2 * pitch)), d = Join(x + (3 * pitch), below + (3 * pitch));
        Unpack(Avx.UnpackLow(a, b), Avx.UnpackLow(c, d), y, y + toPitch);
        Unpack(Avx.UnpackHigh(a, b), Avx.UnpackHigh(c, d), y + (2 * toPitch), y + (3 * toPitch));
    }

    [MethodImpl(Loop.Inline)]
    private static Vector256<float> Join(void* low, void* high) =>
        Avx.InsertVector128(Vector128.Load((float*)low).ToVector256Unsafe(), Vector128.Load((float*)high), 1);

    [MethodImpl(Loop.Inline)]
    private static void Unpack(Vector256<float> a, Vector256<float> b, void* low, void* high)
    {
        Avx.UnpackLow(a.AsDouble(), b.AsDouble()).Store((double*)low);
        Avx.UnpackHigh(a.AsDouble(), b.AsDouble()).Store((double*)high);
    }
}
