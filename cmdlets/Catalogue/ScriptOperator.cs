using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>An operator made of two script blocks.</summary>
internal sealed class ScriptOperator(Shape input, Shape output, double? norm, ScriptBlock apply, ScriptBlock adjoint)
    : CustomOperator(input, output, norm)
{
    protected override void ComputeApply(ReadOnlySpan<double> x, Span<double> result) =>
        apply.Fill("Apply", new NdArray(InputShape, x), result);

    protected override void ComputeAdjoint(ReadOnlySpan<double> y, Span<double> result) =>
        adjoint.Fill("Adjoint", new NdArray(OutputShape, y), result);
}
