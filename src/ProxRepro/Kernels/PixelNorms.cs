using System.Runtime.CompilerServices;

namespace ProxRepro.Kernels;

/// <summary>The Euclidean norm across the planes, at each pixel.</summary>
internal sealed unsafe record PixelNorms : Kernel
{
    public static PixelNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        double* first = block.Input(0);
        Loop.For(block.Length, new Body(first, (nint)(block.Input(0, 1) - first), block.Planes, block.Output()));
        return 0;
    }

    private readonly struct Body(double* x, nint stride, int planes, double* output) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>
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
