using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The Euclidean norm of each row, repeated along the row.</summary>
internal sealed unsafe record RowNorms : Routine
{
    public static RowNorms Instance { get; } = new();

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        int columns = whole.Layout.Shape.Columns;
        for (int start = 0; start < whole.Length; start += columns)
        {
            TReal* row = whole.Input(0) + start;
            double norm = Math.Sqrt(Loops<TReal>.Dot(row, row, columns));
            new Span<TReal>(whole.Output() + start, columns).Fill(Real.From<TReal>(norm));
        }

        return 0;
    }
}
