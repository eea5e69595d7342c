using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ProxRepro.Engine.Kernels;

/// <summary>What a loop does at the elements from index i on, as many as T has lanes.</summary>
internal interface ILoopBody
{
    void At<T>(nint i)
        where T : struct, ILanes<T>, IVector<T>;
}

/// <summary>The loops that all vector kernels share, at the widest width that the processor has.</summary>
internal static unsafe class Loop
{
    /// <summary>
    /// For code that runs in every iteration: optimised from its first call, whatever the host's settings.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Hot)]
    public static void For<TBody>(int length, in TBody shared)
        where TBody : struct, ILoopBody
    {
        var body = shared; // A local copy lives in registers.
        nint i = 0;
        if (Vector512.IsHardwareAccelerated)
        {
            for (; i <= length - WideLanes.Count; i += WideLanes.Count)
            {
                body.At<WideLanes>(i);
            }
        }
        else if (Vector.IsHardwareAccelerated)
        {
            for (; i <= length - PortableLanes.Count; i += PortableLanes.Count)
            {
                body.At<PortableLanes>(i);
            }
        }

        for (; i < length; i++)
        {
            body.At<Lane>(i);
        }
    }

    [MethodImpl(Inline)]
    public static double Dot(double* x, double* y, int length) =>
        Vector512.IsHardwareAccelerated ? Dot<WideLanes>(x, y, length)
        : Vector.IsHardwareAccelerated ? Dot<PortableLanes>(x, y, length)
        : Dot<Lane>(x, y, length);

    [MethodImpl(Hot)]
    private static double Dot<T>(double* x, double* y, int length)
        where T : struct, ILanes<T>, IVector<T>
    {
        // Four sums hide the latency of the multiply-add.
        T a = 0, b = 0, c = 0, d = 0;
        double* end = x + length;
        for (; x + (4 * T.Count) <= end; x += 4 * T.Count, y += 4 * T.Count)
        {
            a = T.MultiplyAdd(T.Load(x), T.Load(y), a);
            b = T.MultiplyAdd(T.Load(x + T.Count), T.Load(y + T.Count), b);
            c = T.MultiplyAdd(T.Load(x + (2 * T.Count)), T.Load(y + (2 * T.Count)), c);
            d = T.MultiplyAdd(T.Load(x + (3 * T.Count)), T.Load(y + (3 * T.Count)), d);
        }

        for (; x + T.Count <= end; x += T.Count, y += T.Count)
        {
            a = T.MultiplyAdd(T.Load(x), T.Load(y), a);
        }

        double sum = (a + b + (c + d)).Sum();
        for (; x < end; x++, y++)
        {
            sum += *x * *y;
        }

        return sum;
    }
}
