using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Adds a term g(Lx) to a problem.</summary>
/// <remarks>
/// <para>
/// Returns a new problem and leaves the given one as it was. Terms keep the order in which they were added, and steps
/// that are given per term follow that order.
/// </para>
/// </remarks>
/// <example>
/// <para>States total-variation denoising.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// New-ProxProblem -Like $y |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) -Name data |
///     Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 4) -Operator (New-ProxOperator -Gradient -Like $y)
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Add, "ProxTerm")]
[OutputType(typeof(Problem))]
public sealed class AddProxTermCommand : ProxCmdlet
{
    /// <summary>The function g.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public ConvexFunction Function { get; set; } = null!;

    /// <summary>The operator L; the identity by default.</summary>
    [Parameter(Position = 1)]
    [ValidateNotNull]
    public LinearOperator? Operator { get; set; }

    /// <summary>
    /// Fixes how this term is activated: by Gradient; Proximal, with L folded into the prox where that is possible; or
    /// Split, by the prox of g alone. Auto, the default, leaves it to the solver's -Activation.
    /// </summary>
    [Parameter]
    public Activation Activation { get; set; }

    /// <summary>What results and errors call the term.</summary>
    [Parameter]
    public string? Name { get; set; }

    /// <summary>The problem to extend.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    internal static void WarnOfLoneElements(Cmdlet cmdlet, ConvexFunction? function, Shape argument)
    {
        if (function is { GroupsPlanes: true } && argument.Planes == 1)
        {
            cmdlet.WriteWarning(
                $"{function} groups values across planes, but its argument ({argument}) has one plane, so each element "
                + "stands alone. To group n stacked vectors, write New-ProxFunction -GroupNorm -Across n. If single "
                + "elements are meant, write -L1 or -Per Element.");
        }
    }

    private protected override void Process()
    {
        var problem = Problem.Add(Function, Operator, Activation, Name);
        if (Operator is not ImageGradient)
        {
            WarnOfLoneElements(this, Function, problem.Terms[^1].Operator.OutputShape);
        }

        WriteObject(problem);
    }
}
