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
    private readonly (FftStage<TReal> Form, TReal[] Twiddles, TReal[] Roots)[] stages;

    public MixedRadixFft(int length, List<int> radices)
    {
        (this.length, stages) = (length, new (FftStage<TReal>, TReal[], TReal[])[radices.Count]);
        for (int s = 0, blocks = 1; s < stages.Length; blocks *= radices[s++])
        {
            var (p, size, step, before) = (radices[s], length / blocks, blocks, Places);
            var twiddles = Table(size / p * (p - 1), k => 2.0 * (k / (p - 1)) * ((k % (p - 1)) + 1) / size);
            stages[s] = (new() { Radix = p, Blocks = blocks, Span = size / p }, twiddles, Table(p, k => 2.0 * k / p));
            Places = size == p ? before
                : [.. Enumerable.Range(0, blocks * p).Select(k => before[k / p] + (k % p * step))];
        }
    }

    /// <summary>The lowest frequency in each block of the last stage.</summary>
    public int[] Places { get; } = [0];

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
        Split(x, pitch, work, T.Count, inverse);
        if (stages.Length > 1)
        {
            RunStage(stages.Length - 1, work, T.Count, y, pitch, inverse);
        }
        else if (length > 1)
        {
            RunStage(0, x, pitch, y, pitch, inverse);
        }
        else
        {
            T.Load(x).Store(y);
        }
    }

    /// <summary>All stages but the last, which is then one short transform of each block in the workspace.</summary>
    [MethodImpl(Loop.Hot)]
    public void Split(TReal* x, nint pitch, TReal* work, nint workPitch, bool inverse)
    {
        for (int s = 0; s < stages.Length - 1; s++)
        {
            RunStage(s, s == 0 ? x : work, s == 0 ? pitch : workPitch, work, workPitch, inverse);
        }
    }

    [MethodImpl(Loop.Hot)]
    private void RunStage(int s, TReal* x, nint pitch, TReal* y, nint toPitch, bool inverse)
    {
        fixed (TReal* twiddles = stages[s].Twiddles, roots = stages[s].Roots)
        fixed (int* places = Places)
        {
            var stage = stages[s].Form;
            stage.From = x;
            stage.To = y;
            stage.Twiddles = twiddles;
            stage.Roots = roots;
            stage.Places = places;
            (stage.FromPitch, stage.ToPitch) = (pitch, toPitch);
            Butterflies<T, TReal>.Run(stage, s == stages.Length - 1, Rotation(inverse));
        }
    }
}
