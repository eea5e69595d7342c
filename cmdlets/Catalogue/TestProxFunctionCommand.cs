using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Checks that the value, prox and gradient of a function agree, or that a set's projection is one.</summary>
/// <remarks>
/// <para>
/// The tests run at fixed pseudo-random points over four decades of size, with steps γ from 0.01 to 100. Each gives one
/// result, with advice if it fails. A failure shows a mistake; passing makes one unlikely.
/// </para>
/// </remarks>
/// <example>
/// <para>Finds a prox that forgets its step γ.</para>
/// <code>
/// New-ProxFunction -Value { param($x) $x.Dot($x) / 2 } -Prox { param($x, $gamma) $x * 0.5 } | Test-ProxFunction
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "ProxFunction", DefaultParameterSetName = nameof(Function))]
[OutputType(typeof(CheckResult), typeof(bool))]
public sealed class TestProxFunctionCommand : ShapedCmdlet
{
    /// <summary>The function.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Function))]
    public ConvexFunction Function { get; set; } = null!;

    /// <summary>The set.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Set))]
    public ConvexSet Set { get; set; } = null!;

    /// <summary>A typical size of an element; 1 by default.</summary>
    [Parameter]
    public double Scale { get; set; } = 1;

    /// <summary>Returns only whether every test passed.</summary>
    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override void Process()
    {
        var results = ParameterSetName == nameof(Set)
            ? Check.Set(Set, GivenShape, Scale)
            : Check.Function(Function, GivenShape, Scale);
        WriteObject(Quiet ? results.All(result => result.Passed) : results, enumerateCollection: true);
    }
}
