using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Starts a problem: minimise f(x) + Σ g(Lx).</summary>
/// <remarks>
/// <para>
/// Gives the unknown x its shape and, if wanted, the function f, which is always activated by its proximity operator.
/// Pipe the problem to Add-ProxTerm for each term g(Lx), and then to Invoke-ProxSolver.
/// </para>
/// </remarks>
/// <example>
/// <para>Finds the point of the unit square that is nearest to (2, 0.5).</para>
/// <code>
/// New-ProxProblem -Shape 2 -Constraint (New-ProxSet -Box 0, 1) |
///     Add-ProxTerm (New-ProxFunction -SquaredError 2, 0.5) |
///     Invoke-ProxSolver
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxProblem", DefaultParameterSetName = nameof(Shape))]
[OutputType(typeof(Problem))]
public sealed class NewProxProblemCommand : ProxCmdlet
{
    /// <summary>The extents of the unknown: a length; rows and columns; or planes, rows and columns.</summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Shape))]
    [ShapeArgument]
    public int[] Shape { get; set; } = [];

    /// <summary>An array whose shape the unknown takes.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Like))]
    [ArrayArgument]
    public NdArray? Like { get; set; }

    /// <summary>A set in which x must lie: f is its indicator function.</summary>
    [Parameter]
    [ValidateNotNull]
    public ConvexSet? Constraint { get; set; }

    /// <summary>The function f, where it is not a constraint.</summary>
    [Parameter]
    [ValidateNotNull]
    public ConvexFunction? Function { get; set; }

    private protected override void Process()
    {
        if (Constraint is not null && Function is not null)
        {
            throw new ArgumentException(
                "-Constraint and -Function both set f. Keep -Constraint, and add the function with Add-ProxTerm.");
        }

        var shape = Like?.Shape ?? new Shape(Shape);
        AddProxTermCommand.WarnOfLoneElements(this, Function, shape);
        WriteObject(Constraint is null ? new Problem(shape, Function) : new Problem(shape, Constraint));
    }
}
