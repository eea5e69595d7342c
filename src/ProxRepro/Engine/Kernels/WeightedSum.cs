using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// output = Σ_t weights[t]·sources[t], for many sources: the taps of a filter, the columns of a panel.
/// </summary>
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
            T a = 0, b = 0, c = 0, d = 0;
            for (int t = 0; t < weights.Length; t++)
            {
                TReal* x = sources[t] + i;
                var weight = T.Broadcast(weights[t]);
                a = T.MultiplyAdd(T.Load(x), weight, a);
                b = T.MultiplyAdd(T.Load(x + T.Count), weight, b);
                c = T.MultiplyAdd(T.Load(x + (2 * T.Count)), weight, c);
                d = T.MultiplyAdd(T.Load(x + (3 * T.Count)), weight, d);
            }

            a.Store(output + i);
            b.Store(output + i + T.Count);
            c.Store(output + i + (2 * T.Count));
            d.Store(output + i + (3 * T.Count));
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
