using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ProxRepro.Engine.Kernels;

/// <summary>What a loop does at the elements from index i on, as many as T has lanes.</summary>
internal interface ILoopBody<TReal>
    where TReal : unmanaged
{
    void At<T>(nint i)
        where T : struct, ILanes<T>, IVector<T, TReal>;
}

/// <summary>How vector code is compiled.</summary>
internal static class Loop
{
    /// <summary>
    /// For code that runs in every iteration: optimised from its first call, whatever the host's settings.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Whether to use <see cref="WideLanes{TReal}"/> instead of <see cref="PortableLanes{TReal}"/>.</summary>
    public static bool IsWide
    {
        [MethodImpl(Inline)]
        get => Vector512.IsHardwareAccelerated || Vector<byte>.Count == 64;
    }

    /// <summary>Asks for a cache line, where the processor allows. Any address is safe.</summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}

/// <summary>The loops that all vector kernels share, at the widest width that the processor has.</summary>
internal static unsafe class Loops<TReal>
    where TReal : unmanaged, INumber<TReal>
{
    [MethodImpl(Loop.Hot)]
    public static void For<TBody>(int length, in TBody shared)
        where TBody : struct, ILoopBody<TReal>
    {
        var body = shared; // A local copy lives in registers.
        nint i = 0;
        if (Loop.IsWide)
        {
            for (; i <= length - Vector512<TReal>.Count; i += Vector512<TReal>.Count)
            {
                body.At<WideLanes<TReal>>(i);
            }
        }
        else if (Vector.IsHardwareAccelerated)
        {
            for (; i <= length - Vector<TReal>.Count; i += Vector<TReal>.Count)
            {
                body.At<PortableLanes<TReal>>(i);
            }
        }

        for (; i < length; i++)
        {
            body.At<Lane<TReal>>(i);
        }
    }

    /// <summary>The products and their sum are doubles, whatever the elements are.</summary>
    [MethodImpl(Loop.Inline)]
    public static double Dot(TReal* x, TReal* y, int length) =>
        typeof(TReal) == typeof(float) ? WidenedDot((float*)x, (float*)y, length)
        : Loop.IsWide ? Dot<WideLanes<double>>((double*)x, (double*)y, length)
        : Dot<PortableLanes<double>>((double*)x, (double*)y, length);

    [MethodImpl(Loop.Hot)]
    private static double Dot<T>(double* x, double* y, int length)
        where T : struct, ILanes<T>, IVector<T, double>
    {
        // Four sums hide the latency of the multiply-add.
        Four<T, double> sums = default;
        double* end = x + length;
        for (; x + (4 * T.Count) <= end; x += 4 * T.Count, y += 4 * T.Count)
        {
            sums.MultiplyAdd(Four<T, double>.Load(x), y);
        }

        var (a, b, c, d) = sums;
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

    [MethodImpl(Loop.Hot)]
    private static double WidenedDot(float* x, float* y, int length)
    {
        Vector<double> low = default, high = default;
        float* end = x + length;
        for (; x + Vector<float>.Count <= end; x += Vector<float>.Count, y += Vector<float>.Count)
        {
            Vector<float> a = Vector.Load(x), b = Vector.Load(y);
            low = Vector.MultiplyAddEstimate(Vector.WidenLower(a), Vector.WidenLower(b), low);
            high = Vector.MultiplyAddEstimate(Vector.WidenUpper(a), Vector.WidenUpper(b), high);
        }

        double sum = Vector.Sum(low + high);
        for (; x < end; x++, y++)
        {
            sum += (double)*x * *y;
        }

        return sum;
    }
}
