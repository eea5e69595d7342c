using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Lets a step be a number, or a script block of the iteration number; or a list of those.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ScheduleArgumentAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        LanguagePrimitives.GetEnumerable(inputData) is { } items
            ? items.Cast<object?>().Select(Convert).ToArray()
            : Convert(inputData);

    private static Schedule Convert(object? value) => (value is PSObject wrapped ? wrapped.BaseObject : value) switch
    {
        Schedule schedule => schedule,
        ScriptBlock script => new Schedule(n => Evaluate(script, n)),
        { } other when LanguagePrimitives.TryConvertTo(other, out double number) => number,
        _ => throw new ArgumentTransformationMetadataException(
            $"'{value}' is not a step. Give a number, or a script block such as {{ 1 + 1 / ($_ + 2) }}."),
    };

    private static double Evaluate(ScriptBlock script, int n) =>
        script.Call(n) is [{ } result] && LanguagePrimitives.TryConvertTo(result, out double step)
            ? step
            : throw new ArgumentException($"The step {{{script}}} must return one number, but did not for n = {n}.");
}
