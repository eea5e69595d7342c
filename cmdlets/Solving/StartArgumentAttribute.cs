using System.Management.Automation;
using System.Runtime.CompilerServices;

namespace ProxRepro.Cmdlets;

/// <summary>Lets an array parameter also take a solver's result, which a copy of its solution stands for.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StartArgumentAttribute : ArgumentTransformationAttribute
{
    private static readonly ConditionalWeakTable<NdArray, SolverResult> Results = [];

    /// <summary>The result that an argument stands for; null if it is only an array.</summary>
    public static SolverResult? ResultOf(NdArray? argument) =>
        argument is not null && Results.TryGetValue(argument, out var result) ? result : null;

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        if ((inputData is PSObject wrapped ? wrapped.BaseObject : inputData) is not SolverResult result)
        {
            return new ArrayArgumentAttribute().Transform(engineIntrinsics, inputData);
        }

        var token = result.Solution.Clone();
        Results.Add(token, result);
        return token;
    }
}
