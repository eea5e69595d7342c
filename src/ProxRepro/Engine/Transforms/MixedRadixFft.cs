using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// Decimation in frequency. A stage splits each block into p, in place in the workspace; the first reads the input, and
/// the last writes each frequency to its place in the output.
/// </summary>
internal sealed unsafe class MixedRadixFft<T, TReal> : VectorFft<T, TReal>
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    private readonly int length;
    private readonly (int Radix, TReal[] Twiddles, TReal[] Roots)[] stages;

    /// <summary>The lowest frequency in each block of the last stage.</summary>
    private readonly int[] places = [0];

    public MixedRadixFft(int length, List<int> radices)
    {
        (this.length, stages) = (length, new (int, TReal[], TReal[])[radices.Count]);
        for (int s = 0, blocks = 1; s < stages.Length; blocks *= radices[s++])
        {
            var (p, size, step, before) = (radices[s], length / blocks, blocks, places);
            var twiddles = Table(size / p * (p - 1), k => 2.0 * (k / (p - 1)) * ((k % (p - 1)) + 1) / size);
            stages[s] = (p, twiddles, Table(p, k => 2.0 * k / p));
            places = size == p ? before
                : [.. Enumerable.Range(0, blocks * p).Select(k => before[k / p] + (k % p * step))];
        }
    }

    public override int WorkLength => (length + 2) * T.Count;

    /// <summary>Null if a prime factor is too large.</summary>
    public static List<int>? Radices(int n)
    {
        var found = new List<int>();
        for (int p = 3; p <= Butterflies<T, TReal>.LargestRadix; p += 2)
        {
            for (; n % p == 0; n /= p)
            {
                found.Add(p);
            }
        }

        // The last stage has no twiddles, so the largest radix saves most there.
        for (int p; n % 2 == 0; n /= p)
        {
            found.Add(p = BitOperations.TrailingZeroCount(n) % 3 == 0 ? 8 : n % 4 == 0 ? 4 : 2);
        }

        found.Sort();
        return n > 1 ? null : found;
    }

    [MethodImpl(Loop.Hot)]
    public override void Run(TReal* x, TReal* y, nint pitch, TReal* work, bool inverse)
    {
        if (length == 1)
        {
            T.Load(x).Store(y);
        }

        for (int s = 0, blocks = 1; s < stages.Length; blocks *= stages[s++].Radix)
        {
            bool isLast = s == stages.Length - 1;
            fixed (TReal* twiddles = stages[s].Twiddles, roots = stages[s].Roots)
            fixed (int* order = places)
            {
                var stage = new FftStage<TReal>
                {
                    From = s == 0 ? x : work,
                    FromPitch = s == 0 ? pitch : T.Count,
                    To = isLast ? y : work,
                    ToPitch = pitch,
                    Blocks = blocks,
                    Radix = stages[s].Radix,
                    Span = length / blocks / stages[s].Radix,
                    Twiddles = twiddles,
                    Roots = roots,
                    Places = order,
                };
                Butterflies<T, TReal>.Run(stage, isLast, Rotation(inverse));
            }
        }
    }
}
