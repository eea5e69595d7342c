using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The Euclidean norm across the planes, at each pixel.</summary>
internal sealed unsafe record PixelNorms : FusibleKernel
{
    public static PixelNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        TReal* first = block.Input(0);
        nint stride = (nint)(block.Input(0, 1) - first);
        Loops<TReal>.For(block.Length, new Hypotenuse<TReal>(first, stride, block.Planes, block.Output()));
        return 0;
    }

    public override void Trace(IPosition at)
    {
        Symbol[] parts = [.. Enumerable.Range(0, at.Layout.Planes).Select(plane => at.Input(0, plane))];
        at.Output(0, Symbol.Sqrt(parts[1..].Aggregate(parts[0] * parts[0], (sum, x) => Symbol.MultiplyAdd(x, x, sum))));
    }

    private readonly struct Hypotenuse<TReal>(TReal* x, nint stride, int planes, TReal* output)
        : ILoopBody<TReal>
        where TReal : unmanaged, INumber<TReal>
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, TReal>
        {
            var component = T.Load(x + i);
            var sum = component * component;
            for (int plane = 1; plane < planes; plane++)
            {
                component = T.Load(x + i + (plane * stride));
                sum = T.MultiplyAdd(component, component, sum);
            }

            T.Sqrt(sum).Store(output + i);
        }
    }
}
