using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Lists the paper's experiments.</summary>
/// <remarks>
/// <para>
/// Each is a short script that the module carries. Pipe it to Invoke-ProxExperiment to run it, or copy the file at its
/// Path as the start of your own.
/// </para>
/// </remarks>
/// <example>
/// <para>Lists the experiments and their curves.</para>
/// <code>Get-ProxExperiment</code>
/// </example>
/// <example>
/// <para>Takes the problem of section 4.2, without solving it.</para>
/// <code>(&amp; (Get-ProxExperiment ex2).Path).Problem</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "ProxExperiment")]
[OutputType(typeof(ExperimentScript))]
public sealed class GetProxExperimentCommand : ProxCmdlet
{
    /// <summary>The names to list, with wildcards; all by default.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExperimentCompleter))]
    public string[] Name { get; set; } = ["*"];

    private protected override void Process()
    {
        foreach (string name in Name)
        {
            var wildcard = WildcardPattern.Get(name, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
            ProcessItem(name, () => WriteObject(
                WildcardPattern.ContainsWildcardCharacters(name)
                    ? ExperimentScript.OfPaper.Where(script => wildcard.IsMatch(script.Name))
                    : [ExperimentScript.Find(name, FullPath)],
                enumerateCollection: true));
        }
    }
}
