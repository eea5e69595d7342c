namespace ProxRepro;

/// <summary>The wish that Lx lie in a set, with the price weight·φ(d_C(Lx)) for missing it.</summary>
/// <param name="Set">C.</param>
/// <param name="Operator">L; null for the identity.</param>
public sealed record Constraint(ConvexSet Set, LinearOperator? Operator = null)
{
    /// <summary>φ, by default t²/2; null for a hard constraint, which must be met.</summary>
    public Profile? Penalty { get; init; } = Profile.HalfSquare;

    /// <summary>The factor of φ.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>What results and errors call it; null for its formula.</summary>
    public string? Name { get; init; }

    /// <summary>The function of Lx that stands for the constraint in a problem.</summary>
    public ConvexFunction ToFunction() =>
        Penalty is null ? new Indicator(Set) : new Penalty(Penalty, Set, weight: Weight);
}
