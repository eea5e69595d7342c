using System.Collections;
using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Lets an array parameter take numbers, lists of rows or a multidimensional .NET array.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ArrayArgumentAttribute : ArgumentTransformationAttribute
{
    public static NdArray Convert(object? value) => Unwrap(value) switch
    {
        NdArray array => array,
        null => throw new ArgumentException("Expected an array of numbers, but got nothing."),
        Array { Rank: > 1 } grid => new NdArray(
            new Shape([.. Enumerable.Range(0, grid.Rank).Select(grid.GetLength)]),
            [.. grid.Cast<object>().Select(ToNumber)]),
        IEnumerable items and not string => FromList([.. items.Cast<object?>().Select(Unwrap)]),
        var number => NdArray.Vector(ToNumber(number)),
    };

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return Convert(inputData);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentTransformationMetadataException(error.Message, error);
        }
    }

    private static NdArray FromList(object?[] items)
    {
        if (!items.Any(item => item is NdArray or (IEnumerable and not string)))
        {
            return NdArray.Vector([.. items.Select(ToNumber)]);
        }

        var parts = items.Select(Convert).ToArray();
        if (parts.Any(part => part.Shape != parts[0].Shape))
        {
            throw new ArgumentException("The rows differ in length. Give every row the same number of values.");
        }

        return new NdArray(
            new Shape([parts.Length, .. parts[0].Shape.ToArray()]), [.. parts.SelectMany(part => part.ToArray())]);
    }

    private static object? Unwrap(object? value) => value is PSObject wrapped ? wrapped.BaseObject : value;

    private static double ToNumber(object? value) =>
        value is not null && LanguagePrimitives.TryConvertTo(value, out double number)
            ? number
            : throw new ArgumentException($"'{value}' is not a number. To use a file, read it with Import-ProxImage.");
}
