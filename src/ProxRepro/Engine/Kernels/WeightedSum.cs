using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>output = Σ_t weights[t]·sources[t], for the taps of a filter or a stencil.</summary>
internal static unsafe class WeightedSum
{
    [MethodImpl(Loop.Inline)]
    public static void Compute<TReal>(TReal** sources, ReadOnlySpan<TReal> weights, TReal* output, int from, int to)
        where TReal : unmanaged, INumber<TReal>
    {
        from = Loop.IsWide ? Compute<WideLanes<TReal>, TReal>(sources, weights, output, from, to)
            : Vector.IsHardwareAccelerated ? Compute<PortableLanes<TReal>, TReal>(sources, weights, output, from, to)
            : from;
        if (from < to)
        {
            Compute<Lane<TReal>, TReal>(sources, weights, output, from, to);
        }
    }

    /// <summary>Works in whole vectors, four at a time while it can, and returns where it stopped.</summary>
    [MethodImpl(Loop.Hot)]
    private static int Compute<T, TReal>(TReal** sources, ReadOnlySpan<TReal> weights, TReal* output, int i, int to)
        where T : struct, ILanes<T>, IVector<T, TReal>
        where TReal : unmanaged
    {
        for (; i + (4 * T.Count) <= to; i += 4 * T.Count)
        {
            Four<T, TReal> sums = default;
            for (int t = 0; t < weights.Length; t++)
            {
                sums.MultiplyAdd(T.Broadcast(weights[t]), sources[t] + i);
            }

            sums.Store(output + i);
        }

        for (; i + T.Count <= to; i += T.Count)
        {
            T sum = 0;
            for (int t = 0; t < weights.Length; t++)
            {
                sum = T.MultiplyAdd(T.Load(sources[t] + i), T.Broadcast(weights[t]), sum);
            }

            sum.Store(output + i);
        }

        return i;
    }
}
