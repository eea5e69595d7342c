using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Gathers the verdicts of many runs, such as several seeds with and without tuning.</summary>
/// <remarks>
/// <para>
/// Writes study.html, with each claim's verdict and its spread over the runs, and study.csv, with every run's
/// iterations and seconds. Runs are grouped by the experiment's name and by whether their steps were tuned, so give
/// each run an -OutputPath of its own.
/// </para>
/// </remarks>
/// <example>
/// <para>Judges the claims of section 4.1 over three seeds.</para>
/// <code>
/// 1..3 | ForEach-Object {
///     Invoke-ProxExperiment ex1 -Image sharp-original.png -Seed $_ -Iterations 50 -OutputPath runs/$_
/// } | Export-ProxStudy -OutputPath runs
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "ProxStudy")]
[OutputType(typeof(StudyFinding))]
public sealed class ExportProxStudyCommand : ProxCmdlet
{
    private readonly List<ExperimentResult> results = [];

    /// <summary>Results of Invoke-ProxExperiment or Compare-ProxActivation, or their output folders.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public string[] Path { get; set; } = [];

    /// <summary>The folder for study.html and study.csv; "out" by default.</summary>
    [Parameter]
    [ValidateNotNullOrWhiteSpace]
    public string OutputPath { get; set; } = "out";

    /// <inheritdoc/>
    protected override void EndProcessing() => ProcessItem(
        OutputPath, () => WriteObject(StudyReport.Write(FullPath(OutputPath), results), enumerateCollection: true));

    private protected override void Process() =>
        results.AddRange(Path.Select(FullPath).SelectMany(ExperimentResult.ReadAll));
}
