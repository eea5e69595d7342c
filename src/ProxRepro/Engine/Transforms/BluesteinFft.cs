using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// For lengths with a large prime factor. With c_k = e^(−πik²/n), X_k = c_k Σ_j (c_j x_j) conj c_{k−j}: a convolution,
/// which transforms of a longer and smoother length compute.
/// </summary>
internal sealed unsafe class BluesteinFft<T, TReal> : VectorFft<T, TReal>
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    private readonly int length, padded;
    private readonly VectorFft<T, TReal> inner;
    private readonly TReal[] chirp, filter;

    public BluesteinFft(int length)
    {
        this.length = length;
        padded = Array.ConvertAll([1, 3, 5, 9, 15, 25, 45], odd =>
            odd * (int)BitOperations.RoundUpToPowerOf2((uint)(((2 * length) - 2) / odd) + 1)).Min();
        inner = Of(padded);
        chirp = Table(length, k => (double)((long)k * k % (2L * length)) / length);

        // The filter is symmetric, so its transform serves both directions.
        filter = new TReal[2 * padded];
        fixed (TReal* line = new TReal[(padded * T.Count) + inner.WorkLength])
        {
            for (int k = 0; k < 2 * length; k++)
            {
                line[(k / 2 * T.Count) + (k % 2)] = line[((padded - (k / 2)) % padded * T.Count) + (k % 2)] = chirp[k];
            }

            inner.Run(line, line, T.Count, line + (padded * T.Count), inverse: false);
            for (int k = 0; k < filter.Length; k++)
            {
                filter[k] = line[(k / 2 * T.Count) + (k % 2)] / Real.From<TReal>(k % 2 == 0 ? padded : -padded);
            }
        }
    }

    public override int WorkLength => (padded * T.Count) + inner.WorkLength;

    [MethodImpl(Loop.Hot)]
    public override void Run(TReal* x, TReal* y, nint pitch, TReal* work, bool inverse)
    {
        TReal* other = work + (padded * T.Count);
        Multiply(x, pitch, work, T.Count, chirp, inverse);
        new Span<TReal>(work + (length * T.Count), (padded - length) * T.Count).Clear();
        inner.Run(work, other, T.Count, work, inverse: false);
        Multiply(other, T.Count, other, T.Count, filter, inverse);
        inner.Run(other, work, T.Count, other, inverse: true);
        Multiply(work, T.Count, y, pitch, chirp, inverse);
    }

    [MethodImpl(Loop.Hot)]
    private static void Multiply(TReal* x, nint pitch, TReal* y, nint toPitch, TReal[] table, bool inverse)
    {
        var rotation = Rotation(inverse);
        fixed (TReal* factors = table)
        {
            for (nint k = 0; k < table.Length; k += 2, x += pitch, y += toPitch)
            {
                Turn(T.Load(x), factors + k, rotation).Store(y);
            }
        }
    }
}
