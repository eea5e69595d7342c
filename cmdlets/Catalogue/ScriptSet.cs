using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>A set whose projection is a script block.</summary>
internal sealed class ScriptSet(Shape? shape, ScriptBlock projection) : CustomSet(shape)
{
    protected override void ComputeProjection(ReadOnlySpan<double> x, Shape shape, Span<double> result) =>
        projection.Fill("Projection", new NdArray(shape, x), result);
}
