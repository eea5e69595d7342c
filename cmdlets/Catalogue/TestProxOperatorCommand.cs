using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Checks that an operator is linear, and that its adjoint and norm are right.</summary>
/// <remarks>
/// <para>
/// The tests run at fixed pseudo-random points. Each gives one result, with advice if it fails.
/// </para>
/// </remarks>
/// <example>
/// <para>Finds an adjoint that is the inverse instead.</para>
/// <code>
/// New-ProxOperator -Shape 3 -Apply { param($x) $x * 2 } -Adjoint { param($y) $y * 0.5 } | Test-ProxOperator
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "ProxOperator")]
[OutputType(typeof(CheckResult), typeof(bool))]
public sealed class TestProxOperatorCommand : ProxCmdlet
{
    /// <summary>The operator.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public LinearOperator Operator { get; set; } = null!;

    /// <summary>Returns only whether every test passed.</summary>
    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override void Process()
    {
        var results = Check.Operator(Operator);
        WriteObject(Quiet ? results.All(result => result.Passed) : results, enumerateCollection: true);
    }
}
