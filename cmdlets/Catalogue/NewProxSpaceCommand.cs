using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a space that holds several unknowns in one array.</summary>
/// <remarks>
/// <para>
/// Give its Shape to New-ProxProblem. Parts[k] is the operator that takes out unknown k, counted from 0, and Split cuts
/// a solution into the unknowns.
/// </para>
/// </remarks>
/// <example>
/// <para>Finds the nearest points of two discs.</para>
/// <code>
/// $space = New-ProxSpace 2, 2
/// $discs = New-ProxSet -Space $space -Product (New-ProxSet -Ball 1), (New-ProxSet -Ball 1 -Center 3, 4)
/// $result = New-ProxProblem -Shape $space.Shape -Constraint $discs |
///     Add-ProxTerm (New-ProxFunction -SquaredNorm) -Operator ($space.Parts[0] - $space.Parts[1]) |
///     Invoke-ProxSolver
/// $space.Split($result.Solution)
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxSpace")]
[OutputType(typeof(ProductSpace))]
public sealed class NewProxSpaceCommand : ProxCmdlet
{
    /// <summary>For each unknown: its length, its shape such as (64, 64), or an array that has its shape.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public object[] Part { get; set; } = [];

    private protected override void Process() =>
        WriteObject(new ProductSpace(Part.Select(part => new Shape(ShapeArgumentAttribute.Convert(part)))));
}
