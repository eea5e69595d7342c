using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The Euclidean norm of each row, repeated along the row.</summary>
internal sealed unsafe record RowNorms : Routine
{
    public static RowNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        TReal* x = whole.Input(0), y = whole.Output();
        int columns = whole.Layout.Shape.Columns, length = whole.Length;
        for (int start = 0; start < length; start += columns)
        {
            y[start] = Real.From<TReal>(Math.Sqrt(Loops<TReal>.Dot(x + start, x + start, columns)));
        }

        // In a loop of its own, so that no row waits for the root of the one before.
        for (int start = 0; start < length; start += columns)
        {
            Loops<TReal>.For(columns, new Fill<TReal>(y + start, y[start]));
        }

        return 0;
    }

    private readonly struct Fill<TReal>(TReal* output, TReal value) : ILoopBody<TReal>
        where TReal : unmanaged
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, TReal> => T.Broadcast(value).Store(output + i);
    }
}
