using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// One stage of a transform. In each block, butterfly j of Span takes the vectors j + q·Span for q below Radix. In the
/// last stage Span is 1, and output q goes to frequency Places[block] + q·Blocks.
/// </summary>
internal unsafe struct FftStage<TReal>
    where TReal : unmanaged
{
    public TReal* From, To, Twiddles, Roots;
    public int* Places;
    public nint FromPitch, ToPitch, Blocks, Span, Radix;
}

/// <summary>The transforms of a few vectors. Below, i is the imaginary unit with the transform's sign.</summary>
internal static unsafe class Butterflies<T, TReal>
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    /// <summary>Beyond this, a butterfly of p²/2 products costs more than Bluestein's method.</summary>
    public const int LargestRadix = 47;

    private interface IButterfly
    {
        /// <summary>Reads all of x, x + step, … before it writes.</summary>
        static abstract void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput;
    }

    private interface IOutput
    {
        void First(T value);

        void Put(nint q, T value, T i);
    }

    [MethodImpl(Loop.Hot)]
    public static void Run(in FftStage<TReal> stage, bool isLast, T rotation)
    {
        switch (stage.Radix)
        {
            case 2: Run<Radix2>(stage, isLast, rotation); break;
            case 3: Run<Radix3>(stage, isLast, rotation); break;
            case 4: Run<Radix4>(stage, isLast, rotation); break;
            case 5: Run<Radix5>(stage, isLast, rotation); break;
            case 8: Run<Radix8>(stage, isLast, rotation); break;
            default: Run<OddRadix>(stage, isLast, rotation); break;
        }
    }

    [MethodImpl(Loop.Inline)]
    private static void Run<TButterfly>(in FftStage<TReal> stage, bool isLast, T rotation)
        where TButterfly : struct, IButterfly
    {
        if (isLast)
        {
            Last<TButterfly>(stage, rotation);
        }
        else
        {
            Inner<TButterfly>(stage, rotation);
        }
    }

    [MethodImpl(Loop.Hot)]
    private static void Inner<TButterfly>(in FftStage<TReal> stage, T rotation)
        where TButterfly : struct, IButterfly
    {
        var (i, pitch, toPitch, span, radix) = (rotation, stage.FromPitch, stage.ToPitch, stage.Span, stage.Radix);
        nint step = span * pitch, toStep = span * toPitch, factors = 2 * (radix - 1);
        for (nint block = 0; block < stage.Blocks; block++)
        {
            TReal* x = stage.From + (block * radix * step), y = stage.To + (block * radix * toStep);
            for (TReal* w = stage.Twiddles, end = y + toStep; y < end; x += pitch, y += toPitch, w += factors)
            {
                TButterfly.Run(x, step, new Twiddled(y, toStep, w), i, stage);
            }
        }
    }

    [MethodImpl(Loop.Hot)]
    private static void Last<TButterfly>(in FftStage<TReal> stage, T rotation)
        where TButterfly : struct, IButterfly
    {
        var (i, step, toStep) = (rotation, stage.FromPitch, stage.Blocks * stage.ToPitch);
        TReal* x = stage.From;
        for (int* place = stage.Places, end = place + stage.Blocks; place < end; place++, x += stage.Radix * step)
        {
            TButterfly.Run(x, step, new Plain(stage.To + (*place * stage.ToPitch), toStep), i, stage);
        }
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Plain(TReal* y, nint step) : IOutput
    {
        [MethodImpl(Loop.Inline)]
        public void First(T value) => value.Store(y);

        [MethodImpl(Loop.Inline)]
        public void Put(nint q, T value, T i) => value.Store(y + (q * step));
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Twiddled(TReal* y, nint step, TReal* twiddles) : IOutput
    {
        [MethodImpl(Loop.Inline)]
        public void First(T value) => value.Store(y);

        [MethodImpl(Loop.Inline)]
        public void Put(nint q, T value, T i) =>
            VectorFft<T, TReal>.Turn(value, twiddles + (2 * q) - 2, i).Store(y + (q * step));
    }

    private readonly struct Radix2 : IButterfly
    {
        [MethodImpl(Loop.Inline)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            T a = T.Load(x), b = T.Load(x + step);
            y.First(a + b);
            y.Put(1, a - b, i);
        }
    }

    private readonly struct Radix3 : IButterfly
    {
        [MethodImpl(Loop.Inline)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            T a = T.Load(x), b = T.Load(x + step), c = T.Load(x + (2 * step));
            T even = T.MultiplyAdd(b + c, -0.5, a), odd = (T.Swap(b - c) ^ i) * T.Broadcast(stage.Roots[3]);
            y.First(a + (b + c));
            y.Put(1, even + odd, i);
            y.Put(2, even - odd, i);
        }
    }

    private readonly struct Radix4 : IButterfly
    {
        [MethodImpl(Loop.Inline)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            T a = T.Load(x), b = T.Load(x + step), c = T.Load(x + (2 * step)), d = T.Load(x + (3 * step));
            T sum = a + c, other = b + d, even = a - c, odd = T.Swap(b - d) ^ i;
            y.First(sum + other);
            y.Put(1, even + odd, i);
            y.Put(2, sum - other, i);
            y.Put(3, even - odd, i);
        }
    }

    private readonly struct Radix5 : IButterfly
    {
        [MethodImpl(Loop.Inline)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            T a = T.Load(x), b = T.Load(x + step), c = T.Load(x + (2 * step));
            T d = T.Load(x + (3 * step)), e = T.Load(x + (4 * step));
            T p = b + e, q = c + d, u = T.Swap(b - e) ^ i, v = T.Swap(c - d) ^ i;
            T cos1 = T.Broadcast(stage.Roots[2]), sin1 = T.Broadcast(stage.Roots[3]);
            T cos2 = T.Broadcast(stage.Roots[4]), sin2 = T.Broadcast(stage.Roots[5]);
            y.First(a + (p + q));
            T even = T.MultiplyAdd(p, cos1, T.MultiplyAdd(q, cos2, a)), odd = T.MultiplyAdd(u, sin1, v * sin2);
            y.Put(1, even + odd, i);
            y.Put(4, even - odd, i);
            (even, odd) = (T.MultiplyAdd(p, cos2, T.MultiplyAdd(q, cos1, a)), (u * sin2) - (v * sin1));
            y.Put(2, even + odd, i);
            y.Put(3, even - odd, i);
        }
    }

    private readonly struct Radix8 : IButterfly
    {
        [MethodImpl(Loop.Inline)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            // Sums of opposite inputs give the even frequencies, and differences turned by eighths the odd ones.
            TReal* z = x + (4 * step);
            T a = T.Load(x), b = T.Load(z), s0 = a + b, d0 = a - b;
            T c = T.Load(x + (2 * step)), d = T.Load(z + (2 * step)), s2 = c + d, d2 = T.Swap(c - d) ^ i;
            T e = T.Load(x + step), f = T.Load(z + step), s1 = e + f, d1 = e - f;
            T g = T.Load(x + (3 * step)), h = T.Load(z + (3 * step)), s3 = g + h, d3 = g - h;
            T sum = s0 + s2, other = s1 + s3, even = s0 - s2, odd = T.Swap(s1 - s3) ^ i;
            y.First(sum + other);
            y.Put(4, sum - other, i);
            y.Put(2, even + odd, i);
            y.Put(6, even - odd, i);
            T root = T.Broadcast(stage.Roots[2]), minus = T.Broadcast(stage.Roots[6]);
            T real = d1 - d3, imaginary = T.Swap(d1 + d3) ^ i;
            T low = T.MultiplyAdd(real, root, d0), high = T.MultiplyAdd(imaginary, root, d2);
            y.Put(1, low + high, i);
            y.Put(7, low - high, i);
            T lower = T.MultiplyAdd(real, minus, d0), higher = T.MultiplyAdd(imaginary, minus, d2);
            y.Put(5, lower + higher, i);
            y.Put(3, lower - higher, i);
        }
    }

    /// <summary>Frequencies k and −k share Σ_q (x_q + x_−q) cos(2πkq/p) and i Σ_q (x_q − x_−q) sin(2πkq/p).</summary>
    private readonly struct OddRadix : IButterfly
    {
        [SkipLocalsInit]
        [MethodImpl(Loop.Hot)]
        public static void Run<TOutput>(TReal* x, nint step, TOutput y, T i, in FftStage<TReal> stage)
            where TOutput : struct, IOutput
        {
            nint p = stage.Radix;
            TReal* pairs = stackalloc TReal[LargestRadix * 16], roots = stage.Roots, end = pairs;
            T first = T.Load(x), sum = first;
            for (nint q = 1; 2 * q < p; q++, end += 2 * T.Count)
            {
                T a = T.Load(x + (q * step)), b = T.Load(x + ((p - q) * step));
                (a + b).Store(end);
                (T.Swap(a - b) ^ i).Store(end + T.Count);
                sum += a + b;
            }

            y.First(sum);
            for (nint k = 1; 2 * k < p; k++)
            {
                T even = first, odd = 0;
                nint turn = k;
                for (TReal* pair = pairs; pair < end; pair += 2 * T.Count, turn += turn + k < p ? k : k - p)
                {
                    even = T.MultiplyAdd(T.Load(pair), T.Broadcast(roots[2 * turn]), even);
                    odd = T.MultiplyAdd(T.Load(pair + T.Count), T.Broadcast(roots[(2 * turn) + 1]), odd);
                }

                y.Put(k, even + odd, i);
                y.Put(p - k, even - odd, i);
            }
        }
    }
}
