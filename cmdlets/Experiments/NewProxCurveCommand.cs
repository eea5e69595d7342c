using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Names an algorithm, an activation and steps, as a curve of an experiment.</summary>
/// <remarks>
/// <para>
/// A curve with -Activation Gradient is an S variant and is drawn dashed. It is judged against each Proximal or Split
/// curve of the same algorithm; the two forward-backward algorithms are judged against Douglas-Rachford.
/// </para>
/// </remarks>
/// <example>
/// <para>States the fully proximal curve of section 4.1.</para>
/// <code>New-ProxCurve DR -Algorithm DouglasRachford -Activation Proximal -Gamma 30 -Lambda 1.9</code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxCurve")]
[OutputType(typeof(Curve))]
public sealed class NewProxCurveCommand : AlgorithmCmdlet
{
    /// <summary>The name of the curve's column: a letter, then letters, digits or underscores.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string Name { get; set; } = "";

    /// <summary>
    /// For a curve that amplifies rounding errors: Test-ProxResult compares this many rows tightly, and of the rest
    /// only the lowest value, loosely.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? RepeatableRows { get; set; }

    private protected override void Process() => WriteObject(
        new Curve(Name, Algorithm, Activation, Steps == new Steps() ? null : Steps)
        {
            AllowUnsafeSteps = AllowUnsafeSteps,
            RepeatableRows = RepeatableRows,
        });
}
