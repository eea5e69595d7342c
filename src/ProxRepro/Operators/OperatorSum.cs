using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>A + B.</summary>
internal sealed class OperatorSum : LinearOperator
{
    private readonly LinearOperator left;
    private readonly LinearOperator right;

    public OperatorSum(LinearOperator left, LinearOperator right)
        : base(left.InputShape, left.OutputShape)
    {
        Require.SameShape(right.InputShape, InputShape, $"The input of {right}, which is added to {left},");
        Require.SameShape(right.OutputShape, OutputShape, $"The output of {right}, which is added to {left},");
        (this.left, this.right) = (left, right);
    }

    internal override bool HasEntries => left.HasEntries || right.HasEntries;

    public override string ToString() => $"({left} + {right})";

    internal override Signal Apply(Signal x) => left.Apply(x) + right.Apply(x);

    internal override Signal Adjoint(Signal y) => left.Adjoint(y) + right.Adjoint(y);

    // ‖a + b‖² ≤ 2‖a‖² + 2‖b‖². That is worth its factor only where both sides are filters.
    internal override Signal GramSymbol(Graph graph) => GramSymbolByPlane(graph) is null
        ? base.GramSymbol(graph)
        : 2 * (left.GramSymbol(graph) + right.GramSymbol(graph));

    internal override Signal? GramSymbolByPlane(Graph graph) =>
        Array.TrueForAll([left, right], side => !side.HasFlatSymbol(graph) && !side.GramSymbol(graph).Layout.IsVolume)
        && (left.GramSymbolByPlane(graph), right.GramSymbolByPlane(graph)) is ({ } first, { } second)
            ? 2 * (first + second)
            : null;

    /// <summary>For convolutions A and B of separate parts, LL* = AA* + BB* is a convolution too.</summary>
    private protected override double ComputeNormSquared()
    {
        using var graph = new Graph();
        bool isExact = (left, right) is (Composition { ConvolvesPart: true }, Composition { ConvolvesPart: true })
            && (left.GramSymbolByPlane(graph), right.GramSymbolByPlane(graph)) is ({ } first, { } second)
            && graph.Evaluate([first.Times(second).Max()])[0] == 0;
        return isExact
            ? graph.Evaluate([(left.GramSymbol(graph) + right.GramSymbol(graph)).Max()])[0]
            : base.ComputeNormSquared();
    }
}
