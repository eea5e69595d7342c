using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Applies a linear operator, or its adjoint, to an array.</summary>
/// <remarks><para>Returns a new array. Use it to simulate an observation, or to inspect a term's Lx.</para></remarks>
/// <example>
/// <para>Blurs an image with a point-spread function.</para>
/// <code>
/// $x = Import-ProxImage sharp-original.png
/// $blur = New-ProxOperator -Convolution (Import-ProxImage psf.npy) -Like $x
/// $x | Invoke-ProxOperator $blur | Export-ProxImage simulated.npy
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "ProxOperator")]
[OutputType(typeof(NdArray))]
public sealed class InvokeProxOperatorCommand : ProxCmdlet
{
    /// <summary>The operator L.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public LinearOperator Operator { get; set; } = null!;

    /// <summary>The array x.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [ArrayArgument]
    public NdArray InputObject { get; set; } = null!;

    /// <summary>Returns L*x instead of Lx.</summary>
    [Parameter]
    public SwitchParameter Adjoint { get; set; }

    private protected override void Process() =>
        WriteObject(Adjoint ? Operator.Adjoint(InputObject) : Operator.Apply(InputObject));
}
