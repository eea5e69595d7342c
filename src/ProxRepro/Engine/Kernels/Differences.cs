using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// Forward differences of each plane: along the rows, zero in the last column, and then (unless the input is a vector)
/// down the columns, zero in the last row.
/// </summary>
internal sealed unsafe record Differences : FusibleKernel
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

    public override void Trace(IPosition at)
    {
        for (int plane = 0; plane < at.Layout.Planes; plane++)
        {
            var x = at.Input(0, plane);
            at.Output(2 * plane, ZeroInLastColumn(at, at.Input(0, plane, 1) - x, 0));
            at.Output((2 * plane) + 1, at.Input(0, plane, at.Layout.Pitch) - x);
        }
    }

    /// <summary>The value, or 0 where the column <paramref name="offset"/> further on is the last.</summary>
    public static Symbol ZeroInLastColumn(IPosition at, Symbol value, int offset)
    {
        int width = at.Layout.Pitch;
        return value * at.ByColumn($"inner {offset}", column => (column + offset + 1) % width == 0 ? 0 : 1);
    }

    private readonly struct Body(double* x, nint offset, double* output) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T> => (T.Load(x + offset + i) - T.Load(x + i)).Store(output + i);
    }
}
