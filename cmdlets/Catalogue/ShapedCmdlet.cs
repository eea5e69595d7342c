using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>A cmdlet that can be told a shape, in numbers or by example.</summary>
public abstract class ShapedCmdlet : ProxCmdlet
{
    /// <summary>An array with the shape of the input x.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Like { get; set; }

    /// <summary>The shape of the input x, slowest axis first.</summary>
    [Parameter]
    [ShapeArgument]
    public int[]? Shape { get; set; }

    private protected Shape? GivenShape => Shape is null ? Like?.Shape
        : Like is null ? new Shape(Shape)
        : throw new ArgumentException("Give -Like or -Shape, not both.");
}
