using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Lets a parameter that takes extents also take a shape, or an array that has it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShapeArgumentAttribute : ArgumentTransformationAttribute
{
    public static int[] Convert(object value) => (value is PSObject wrapped ? wrapped.BaseObject : value) switch
    {
        Shape shape => shape.ToArray(),
        NdArray array => array.Shape.ToArray(),
        var extents => LanguagePrimitives.ConvertTo<int[]>(extents),
    };

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) => Convert(inputData);
}
