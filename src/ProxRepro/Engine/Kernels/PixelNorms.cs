using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The Euclidean norm across the planes, at each pixel.</summary>
internal sealed unsafe record PixelNorms : FusibleKernel
{
    public static PixelNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        double* first = block.Input(0);
        Loop.For(block.Length, new Body(first, (nint)(block.Input(0, 1) - first), block.Planes, block.Output()));
        return 0;
    }

    public override void Trace(IPosition at)
    {
        Symbol[] parts = [.. Enumerable.Range(0, at.Layout.Planes).Select(plane => at.Input(0, plane))];
        at.Output(0, Symbol.Sqrt(parts[1..].Aggregate(parts[0] * parts[0], (sum, x) => Symbol.MultiplyAdd(x, x, sum))));
    }

    private readonly struct Body(double* x, nint stride, int planes, double* output) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T>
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
