using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The adjoint of <see cref="Differences"/>: minus the divergence.</summary>
internal sealed unsafe record DifferencesAdjoint : FusibleKernel
{
    private static readonly NdArray Zeros = new(new Shape(Block.Capacity));

    public static DifferencesAdjoint Instance { get; } = new();

    public override bool ReadsNeighbours => true;

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        var shape = block.Layout.Shape;
        int width = shape.Columns, row = block.Start / width, firstColumn = block.Start - (row * width);
        for (int plane = 0; plane < block.Planes; plane += 2)
        {
            // One piece of a row at a time; the last column and the last row of the input count as zero.
            for (int i = 0, r = row, column = firstColumn; i < block.Length; r++, column = 0)
            {
                int count = Math.Min(width - column, block.Length - i);
                double* across = block.Input(0, plane) + i, down = block.Input(0, plane + 1) + i;
                double* above = r > 0 ? down - width : (double*)Zeros.Address;
                double* here = r < shape.Rows - 1 ? down : (double*)Zeros.Address;
                double* output = block.Output(plane / 2) + i;
                int skip = block.Start + i == 0 ? 1 : 0;
                Loop.For(count - skip, new Body(across + skip, above + skip, here + skip, output + skip));
                if (column == 0)
                {
                    output[0] = (width > 1 ? -across[0] : 0) + (above[0] - here[0]);
                }

                if (column + count == width && width > 1)
                {
                    output[count - 1] = across[count - 2] + (above[count - 1] - here[count - 1]);
                }

                i += count;
            }
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        for (int plane = 0; plane < at.Layout.Planes; plane += 2)
        {
            var across = Differences.ZeroInLastColumn(at, at.Input(0, plane, -1), -1)
                - Differences.ZeroInLastColumn(at, at.Input(0, plane), 0);
            at.Output(plane / 2, across + (at.Input(0, plane + 1, -at.Layout.Pitch) - at.Input(0, plane + 1)));
        }
    }

    private readonly struct Body(double* across, double* above, double* here, double* output) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T> =>
            (T.Load(across + i - 1) - T.Load(across + i) + (T.Load(above + i) - T.Load(here + i))).Store(output + i);
    }
}
