using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Adds total generalised variation, which keeps edges without turning ramps into stairs.</summary>
/// <remarks>
/// <para>
/// The penalty is the least α₁‖Dx − w‖₁,₂ + α₀‖Ew‖₁,₂ over fields w of slopes, where D is the gradient and E the
/// symmetrised gradient. The slopes become unknowns too, so add it after all other terms. For an image of n planes the
/// solution has 3n, and the first n are the image.
/// </para>
/// </remarks>
/// <example>
/// <para>Denoises an image, and takes it out of the solution.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// $result = New-ProxProblem -Like $y |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) |
///     Add-ProxTgv -Weight 5 |
///     Invoke-ProxSolver -Tolerance 1e-3
/// $result.Solution.Slice(0)
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Add, "ProxTgv")]
[OutputType(typeof(Problem))]
public sealed class AddProxTgvCommand : ProxCmdlet
{
    /// <summary>α₁, the price of a jump, as for total variation.</summary>
    [Parameter(Position = 0)]
    public double Weight { get; set; } = 1;

    /// <summary>α₀, the price of a change of slope; twice -Weight by default.</summary>
    [Parameter]
    public double? SecondWeight { get; set; }

    /// <summary>The problem to extend, whose unknown is an image.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    private protected override void Process() => WriteObject(GeneralizedVariation.AddTo(Problem, Weight, SecondWeight));
}
