using System.Runtime.CompilerServices;

namespace ProxRepro.Kernels;

/// <summary>
/// Forward differences of each plane: along the rows, zero in the last column, and then (unless the input is a vector)
/// down the columns, zero in the last row.
/// </summary>
internal sealed unsafe record Differences : Kernel
{
    public static Differences Instance { get; } = new();

    public override bool ReadsNeighbours => true;

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        var shape = block.Layout.Shape;
        int width = shape.Columns, length = block.Length, left = shape.PlaneLength - block.Start;
        for (int plane = 0; plane < block.Planes; plane++)
        {
            double* x = block.Input(0, plane), across = block.Output(2 * plane), down = block.Output((2 * plane) + 1);
            Loop.For(Math.Min(length, left - 1), new Body(x, 1, across));
            for (int i = width - 1 - (block.Start % width); i < length; i += width)
            {
                across[i] = 0;
            }

            if (shape.Rank > 1)
            {
                int above = Math.Clamp(left - width, 0, length);
                Loop.For(above, new Body(x, width, down));
                new Span<double>(down + above, length - above).Clear();
            }
        }

        return 0;
    }

    private readonly struct Body(double* x, nint offset, double* output) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T> => (T.Load(x + offset + i) - T.Load(x + i)).Store(output + i);
    }
}
