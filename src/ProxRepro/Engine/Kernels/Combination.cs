using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Σ c_k x_k over up to <see cref="MostTerms"/> arrays.</summary>
internal sealed unsafe record Combination : FusibleKernel
{
    public const int MostTerms = 6;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    public static Combination Instance { get; } = new();

    public override bool IgnoresPlanes => true;

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        switch (block.Scalars.Length)
        {
            case 1: Run<TReal, One>(block); break;
            case 2: Run<TReal, Next<One>>(block); break;
            case 3: Run<TReal, Next<Next<One>>>(block); break;
            case 4: Run<TReal, Next<Next<Next<One>>>>(block); break;
            case 5: Run<TReal, Next<Next<Next<Next<One>>>>>(block); break;
            default: Run<TReal, Next<Next<Next<Next<Next<One>>>>>>(block); break;
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        for (int plane = 0; plane < at.Layout.Planes; plane++)
        {
            at.Output(plane, Enumerable.Range(1, at.InputCount - 1).Aggregate(
                at.Input(0, plane) * at.Scalar(0),
                (sum, k) => Symbol.MultiplyAdd(at.Input(k, plane), at.Scalar(k), sum)));
        }
    }

    [MethodImpl(Loop.Hot)]
    private static void Run<TReal, TCount>(in Block<TReal> block)
        where TReal : unmanaged, INumber<TReal>
        where TCount : struct, ICount
    {
        for (int plane = 0; plane < block.Planes; plane++)
        {
            Loops<TReal>.For(block.Length, new Summands<TReal, TCount>(block, plane));
        }
    }

    // The count is a type so that the compiler drops the absent terms.
    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Next<TCount> : ICount
        where TCount : struct, ICount
    {
        public static int Value => TCount.Value + 1;
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Summand<TReal>(in Block<TReal> block, int index, int plane)
        where TReal : unmanaged
    {
        private readonly TReal* x = block.Input(index, plane);
        private readonly TReal c = block.Scalar(index);

        [MethodImpl(Loop.Inline)]
        public T At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, TReal> => T.Load(x + i) * T.Broadcast(c);

        [MethodImpl(Loop.Inline)]
        public T AddTo<T>(T sum, nint i)
            where T : struct, ILanes<T>, IVector<T, TReal> => T.MultiplyAdd(T.Load(x + i), T.Broadcast(c), sum);
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Summands<TReal, TCount>(in Block<TReal> block, int plane) : ILoopBody<TReal>
        where TReal : unmanaged, INumber<TReal>
        where TCount : struct, ICount
    {
        private readonly TReal* output = block.Output(plane);
        private readonly Summand<TReal> t0 = new(block, 0, plane);
        private readonly Summand<TReal> t1 = TCount.Value > 1 ? new(block, 1, plane) : default;
        private readonly Summand<TReal> t2 = TCount.Value > 2 ? new(block, 2, plane) : default;
        private readonly Summand<TReal> t3 = TCount.Value > 3 ? new(block, 3, plane) : default;
        private readonly Summand<TReal> t4 = TCount.Value > 4 ? new(block, 4, plane) : default;
        private readonly Summand<TReal> t5 = TCount.Value > 5 ? new(block, 5, plane) : default;

        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, TReal>
        {
            var sum = t0.At<T>(i);
            sum = TCount.Value > 1 ? t1.AddTo(sum, i) : sum;
            sum = TCount.Value > 2 ? t2.AddTo(sum, i) : sum;
            sum = TCount.Value > 3 ? t3.AddTo(sum, i) : sum;
            sum = TCount.Value > 4 ? t4.AddTo(sum, i) : sum;
            sum = TCount.Value > 5 ? t5.AddTo(sum, i) : sum;
            sum.Store(output + i);
        }
    }
}
