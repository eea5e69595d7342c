using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Completes the names of the paper's experiments, and for -Curve those of their curves.</summary>
internal sealed class ExperimentCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters)
    {
        ExperimentScript[] all = [.. ExperimentScript.OfPaper];
        var names = all.Select(script => script.Name);
        if (parameterName == nameof(ExperimentCmdlet.Curve))
        {
            string[] typed = LanguagePrimitives.ConvertTo<string[]?>(fakeBoundParameters["Name"]) ?? [];
            ExperimentScript[] named =
                [.. all.Where(script => typed.Contains(script.Name, StringComparer.OrdinalIgnoreCase))];
            names = (named.Length > 0 ? named : all).SelectMany(script => script.Curves).Union([Curve.Auto.Name]);
        }

        return names.Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name));
    }
}
