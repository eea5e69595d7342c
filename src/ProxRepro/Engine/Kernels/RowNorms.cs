using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The Euclidean norm of each row, repeated along the row.</summary>
internal sealed unsafe record RowNorms : Routine
{
    public static RowNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run(in Block whole, Team team)
    {
        int columns = whole.Layout.Shape.Columns;
        for (int start = 0; start < whole.Length; start += columns)
        {
            double* row = whole.Input(0) + start;
            Loop.For(columns, new Fill(whole.Output() + start, Math.Sqrt(Loop.Dot(row, row, columns))));
        }

        return 0;
    }

    private readonly struct Fill(double* output, double value) : ILoopBody
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T> => ((T)value).Store(output + i);
    }
}
