using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Compares an experiment's curves with the expected results.</summary>
/// <remarks>
/// <para>
/// Compares the curves that were run, row by row, to 0.001 dB or to the accuracy of the limit. Times and the Auto curve
/// are never compared. A mismatch is a non-terminating error that names the curve, the first bad row and both values.
/// A run with another image, seed or tuned steps cannot be compared, and fails too.
/// </para>
/// </remarks>
/// <example>
/// <para>Checks a run against the expected results that the module carries.</para>
/// <code>Invoke-ProxExperiment fig1 | Test-ProxResult</code>
/// </example>
/// <example>
/// <para>Records expected results of your own, and checks a whole output folder against them.</para>
/// <code>
/// Invoke-ProxExperiment fig1 -OutputPath out | Test-ProxResult -ExpectedPath golden -Update
/// Test-ProxResult out -ExpectedPath golden
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "ProxResult", SupportsShouldProcess = true)]
[OutputType(typeof(ResultCheck))]
public sealed class TestProxResultCommand : ProxCmdlet
{
    /// <summary>Results of Invoke-ProxExperiment, an experiment's folder, or a whole output folder.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public string[] Path { get; set; } = [];

    /// <summary>The folder of expected results; by default the module's own.</summary>
    [Parameter]
    [ValidateNotNullOrWhiteSpace]
    public string? ExpectedPath { get; set; }

    /// <summary>First makes these results the expected ones. It needs -ExpectedPath.</summary>
    [Parameter]
    public SwitchParameter Update { get; set; }

    private protected override void Process()
    {
        if (Update && ExpectedPath is null)
        {
            throw new ArgumentException("-Update does not change the module. Give it a folder with -ExpectedPath.");
        }

        var expected = new ExpectedResults(ExpectedPath is null
            ? System.IO.Path.Combine(ExperimentScript.ModuleFolder, "expected-results")
            : FullPath(ExpectedPath));
        foreach (string path in Path)
        {
            ProcessItem(path, () =>
            {
                foreach (var result in ExperimentResult.ReadAll(FullPath(path)))
                {
                    Check(result, expected);
                }
            });
        }
    }

    private void Check(ExperimentResult result, ExpectedResults expected)
    {
        if (Update && ShouldProcess(result.Name, $"Replace the expected results in {ExpectedPath}"))
        {
            expected.Update(result);
        }

        var check = expected.Compare(result);
        WriteObject(check);
        foreach (string mismatch in check.Mismatches)
        {
            WriteError(new ErrorRecord(
                new InvalidDataException($"{check.Name}: {mismatch}"), "Mismatch", ErrorCategory.InvalidResult, check));
        }
    }
}
