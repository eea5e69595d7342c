using System.Collections.ObjectModel;
using System.Management.Automation;
using System.Management.Automation.Language;
using System.Management.Automation.Runspaces;
using System.Reflection;

namespace ProxRepro.Cmdlets;

/// <summary>
/// Calls a user's script block in the caller's runspace. A block belongs to the runspace that made it, and calling it
/// from another, as under ForEach-Object -Parallel, would corrupt that one or wait for it for ever.
/// </summary>
internal static class ScriptBlocks
{
    // A variable that the copy cannot see must be an error, for $null would count as 0 and give a wrong answer.
    private const string StrictCall = """
        param($ProxReproScript, $ProxReproArguments)
        Set-StrictMode -Version 1.0
        $ErrorActionPreference = 'Stop'
        & $ProxReproScript @ProxReproArguments
        """;

    // PowerShell has no public way to ask which runspace a block belongs to.
    private static readonly PropertyInfo State = Hidden(typeof(ScriptBlock), "SessionStateInternal");
    private static readonly PropertyInfo Context = Hidden(State.PropertyType, "ExecutionContext");
    private static readonly PropertyInfo Home = Hidden(Context.PropertyType, "CurrentRunspace");

    /// <summary>What the block writes. Its first argument is also $_.</summary>
    public static Collection<PSObject> Call(this ScriptBlock script, params object[] arguments)
    {
        List<PSVariable> variables = [new("_", arguments[0])];
        if (!IsForeign(script))
        {
            return script.InvokeWithContext(null, variables, arguments);
        }

        try
        {
            return ScriptBlock.Create(StrictCall).InvokeWithContext(
                null, [.. Enclosed(script), .. variables], ScriptBlock.Create(script.ToString()), arguments);
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            throw new ArgumentException(
                $"The script block {{{script}}} failed: {error.ErrorRecord} It was made in another runspace, whose " +
                "variables and functions it cannot use here. Make it where it runs, such as inside the -Parallel " +
                "block, or give it its variables with .GetNewClosure().",
                error);
        }
    }

    private static bool IsForeign(ScriptBlock script) => Runspace.DefaultRunspace is { } current
        && State.GetValue(script) is { } state && Home.GetValue(Context.GetValue(state)) != current;

    /// <summary>The variables that a closure, or a block from a module, takes from there.</summary>
    private static IEnumerable<PSVariable> Enclosed(ScriptBlock script) => script.Module is not { } module ? [] :
        from node in script.Ast.FindAll(node => node is VariableExpressionAst, searchNestedScriptBlocks: true)
        let path = ((VariableExpressionAst)node).VariablePath
        where path.IsUnqualified
        let variable = module.SessionState.PSVariable.Get($"script:{path.UserPath}")
        where variable is { Options: ScopedItemOptions.None }
        select new PSVariable(variable.Name, variable.Value is ScriptBlock or PSObject { BaseObject: ScriptBlock }
            ? throw new RuntimeException($"It calls another script block, ${variable.Name}.")
            : variable.Value);

    private static PropertyInfo Hidden(Type type, string name) =>
        type.GetProperty(name, BindingFlags.Instance | BindingFlags.NonPublic)!;
}
