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

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        switch (block.Scalars.Length)
        {
            case 1: Run<One>(block); break;
            case 2: Run<Next<One>>(block); break;
            case 3: Run<Next<Next<One>>>(block); break;
            case 4: Run<Next<Next<Next<One>>>>(block); break;
            case 5: Run<Next<Next<Next<Next<One>>>>>(block); break;
            default: Run<Next<Next<Next<Next<Next<One>>>>>>(block); break;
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
    private static void Run<TCount>(in Block block)
        where TCount : struct, ICount
    {
        for (int plane = 0; plane < block.Planes; plane++)
        {
            Loop.For(block.Length, new Body<TCount>(block, plane));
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
    private readonly struct Term(in Block block, int index, int plane)
    {
        private readonly double* x = block.Input(index, plane);
        private readonly double c = block.Scalars[index];

        [MethodImpl(Loop.Inline)]
        public T At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T> => T.Load(x + i) * c;

        [MethodImpl(Loop.Inline)]
        public T AddTo<T>(T sum, nint i)
            where T : struct, ILanes<T>, IVector<T> => T.MultiplyAdd(T.Load(x + i), c, sum);
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Body<TCount>(in Block block, int plane) : ILoopBody
        where TCount : struct, ICount
    {
        private readonly double* output = block.Output(plane);
        private readonly Term t0 = new(block, 0, plane);
        private readonly Term t1 = TCount.Value > 1 ? new(block, 1, plane) : default;
        private readonly Term t2 = TCount.Value > 2 ? new(block, 2, plane) : default;
        private readonly Term t3 = TCount.Value > 3 ? new(block, 3, plane) : default;
        private readonly Term t4 = TCount.Value > 4 ? new(block, 4, plane) : default;
        private readonly Term t5 = TCount.Value > 5 ? new(block, 5, plane) : default;

        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T>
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
