using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>x ↦ (L_1 x, …, L_m x). Images of one size become planes, which a mixed norm then groups by pixel.</summary>
public sealed class StackedOperator : LinearOperator
{
    private readonly LinearOperator[] operators;

    /// <summary>Stacks operators that take the same shape.</summary>
    public StackedOperator(params IEnumerable<LinearOperator> operators)
        : this([.. operators], new ProductSpace(operators.Select(op => op.OutputShape)))
    {
    }

    private StackedOperator(LinearOperator[] operators, ProductSpace outputs)
        : base(operators[0].InputShape, outputs.Shape)
    {
        Array.ForEach(operators, op => Require.SameShape(op.InputShape, InputShape, $"The input of the stacked {op}"));
        (this.operators, Outputs) = (operators, outputs);
    }

    /// <summary>How the outputs lie in one array.</summary>
    public ProductSpace Outputs { get; }

    internal override bool HasCirculantGram => operators.All(op => op.HasCirculantGram);

    internal override bool HasDiagonalGram => operators.All(op => op.HasDiagonalGram);

    internal override bool HasEntries => operators.Any(op => op.HasEntries);

    internal override bool PicksElements => operators.All(op => op.PicksElements);

    /// <inheritdoc/>
    public override string ToString() => $"[{string.Join("; ", operators.AsEnumerable())}]";

    internal override Signal Apply(Signal x) => Outputs.Join(operators.Select(op => op.Apply(x)));

    internal override Signal Adjoint(Signal y) =>
        y.Graph.Sum(InputShape, operators.Zip(Outputs.Parts, (op, part) => op.Adjoint(part.Apply(y))));

    internal override Signal GramSymbol(Graph graph) =>
        operators.Select(op => op.GramSymbol(graph)).Aggregate((sum, symbol) => sum + symbol);

    internal override Signal GramDiagonal(Graph graph) =>
        graph.Sum(InputShape, operators.Select(op => op.GramDiagonal(graph)));

    internal override SparseMatrix? ToMatrix()
    {
        SparseMatrix?[] blocks = [.. operators.Select(op => op.ToMatrix())];
        if (blocks.Contains(null))
        {
            return null;
        }

        List<int> starts = [0], columns = [];
        List<double> values = [];
        foreach (var block in blocks)
        {
            for (int row = 0; row < block!.RowCount; row++)
            {
                columns.AddRange(block.ColumnsOf(row));
                values.AddRange(block.ValuesOf(row));
                starts.Add(columns.Count);
            }
        }

        return new SparseMatrix(InputShape.Length, [.. starts], [.. columns], [.. values]);
    }

    private protected override double ComputeNormSquared() => NormSquaredFromMajorants();
}
