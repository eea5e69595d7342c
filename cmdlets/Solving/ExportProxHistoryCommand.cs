using System.Management.Automation;
using System.Text;
using ProxRepro.Imaging;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Plots how one or more solves converged.</summary>
/// <remarks>
/// <para>
/// Writes an SVG file with the residual, and below it the objective's distance from its last value, both on a
/// logarithmic scale. Each result gives one line. For the numbers, pipe a result's History to Export-Csv.
/// </para>
/// </remarks>
/// <example>
/// <para>Compares two algorithms on one problem.</para>
/// <code>
/// $problem = New-ProxProblem -Shape 3 | Add-ProxTerm (New-ProxFunction -SquaredError 1, 5, 2) |
///     Add-ProxTerm (New-ProxFunction -L1) (New-ProxOperator -Gradient -Shape 3)
/// 'Auto', 'PrimalDual' | ForEach-Object { $problem | Invoke-ProxSolver -Algorithm $_ -HistoryInterval 1 } |
///     Export-ProxHistory history.svg
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "ProxHistory")]
[OutputType(typeof(FileInfo))]
public sealed class ExportProxHistoryCommand : ProxCmdlet
{
    private readonly List<SolverResult> results = [];

    /// <summary>The SVG file to write.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    /// <summary>Results of Invoke-ProxSolver.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public SolverResult[] Result { get; set; } = [];

    /// <summary>The names of the results in the legend; by default their numbers and algorithms.</summary>
    [Parameter]
    public string[] Label { get; set; } = [];

    /// <summary>Plots against the solver's own time instead of the iteration.</summary>
    [Parameter]
    public SwitchParameter ByTime { get; set; }

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <inheritdoc/>
    protected override void EndProcessing() => ProcessItem(Path, () =>
    {
        string path = FullPath(Path);
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException(
                $"'{Path}' is not an .svg file. For a table, pipe the result's History to Export-Csv.");
        }

        new OutputGuard([], Force).Claim(path);
        byte[] svg = Encoding.UTF8.GetBytes(HistoryPlot.Draw(results, Label, ByTime));
        AtomicFile.Write(path, stream => stream.Write(svg));
        WriteObject(new FileInfo(path));
    });

    private protected override void Process() => results.AddRange(Result);
}
