using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// output = Σ_t weights[t]·sources[t], for many sources: the taps of a filter, the columns of a panel.
/// </summary>
internal static unsafe class WeightedSum
{
    [MethodImpl(Loop.Inline)]
    public static void Compute(double** sources, ReadOnlySpan<double> weights, double* output, int from, int to)
    {
        from = Vector512.IsHardwareAccelerated ? Compute<WideLanes>(sources, weights, output, from, to)
            : Vector.IsHardwareAccelerated ? Compute<PortableLanes>(sources, weights, output, from, to)
            : from;
        if (from < to)
        {
            Compute<Lane>(sources, weights, output, from, to);
        }
    }

    /// <summary>Works in whole vectors, four at a time while it can, and returns where it stopped.</summary>
    [MethodImpl(Loop.Hot)]
    private static int Compute<T>(double** sources, ReadOnlySpan<double> weights, double* output, int i, int to)
        where T : struct, ILanes<T>, IVector<T>
    {
        for (; i + (4 * T.Count) <= to; i += 4 * T.Count)
        {
            T a = 0, b = 0, c = 0, d = 0;
            for (int t = 0; t < weights.Length; t++)
            {
                double* x = sources[t] + i;
                T weight = weights[t];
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
                sum = T.MultiplyAdd(T.Load(sources[t] + i), weights[t], sum);
            }

            sum.Store(output + i);
        }

        return i;
    }
}
