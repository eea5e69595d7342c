using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Adds the wish that Lx lie in a set, with a penalty for missing it.</summary>
/// <remarks>
/// <para>
/// The term is w·φ(d), where d is the distance from Lx to the set. By default φ(d) = d²/2. If some point meets all
/// constraints, such points are the solutions. Otherwise the solution is a compromise, and the Terms of the result give
/// the distance to each set, which shows the constraints that conflict.
/// </para>
/// </remarks>
/// <example>
/// <para>Shows that two of three constraints conflict.</para>
/// <code>
/// $result = New-ProxProblem -Shape 2 |
///     Add-ProxConstraint (New-ProxSet -Ball 1) -Name near -Hard |
///     Add-ProxConstraint (New-ProxSet -Sum 4) -Name sum |
///     Add-ProxConstraint (New-ProxSet -Nonnegative) -Name sign |
///     Invoke-ProxSolver
/// $result.Terms
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Add, "ProxConstraint", DefaultParameterSetName = nameof(Profile.HalfSquare))]
[OutputType(typeof(Problem))]
public sealed class AddProxConstraintCommand : ProxCmdlet
{
    /// <summary>The set.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public ConvexSet Set { get; set; } = null!;

    /// <summary>The operator L; the identity by default.</summary>
    [Parameter(Position = 1)]
    [ValidateNotNull]
    public LinearOperator? Operator { get; set; }

    /// <summary>The constraint must be met.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Hard))]
    public SwitchParameter Hard { get; set; }

    /// <summary>φ(d) = d, which meets the constraint exactly if its weight is large enough.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Distance))]
    public SwitchParameter Distance { get; set; }

    /// <summary>φ(d) = d²/2 up to this threshold ρ, and ρd − ρ²/2 beyond.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Huber))]
    public double? Huber { get; set; }

    /// <summary>φ(d) = ωd − ln(1 + ωd), for this ω.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Log))]
    public double? Log { get; set; }

    /// <summary>The factor w of the penalty; 0 switches it off.</summary>
    [Parameter]
    public double Weight { get; set; } = 1;

    /// <summary>What results and errors call the constraint.</summary>
    [Parameter]
    public string? Name { get; set; }

    /// <summary>The problem to extend.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    private protected override void Process()
    {
        var soft = Distance ? Profile.Absolute : ProfileChoice.From(false, Huber, Log) ?? Profile.HalfSquare;
        var constraint = new Constraint(Set) { Penalty = Hard ? null : soft, Weight = Weight };
        var function = Weight == 0 && !Hard ? ZeroFunction.Instance : constraint.ToFunction();
        WriteObject(Problem.Add(function, Operator, name: Name));
    }
}
