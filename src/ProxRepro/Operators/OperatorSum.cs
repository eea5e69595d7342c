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
}
