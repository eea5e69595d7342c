namespace ProxRepro;

/// <summary>
/// An algorithm's parameters, named as in the paper. Whatever is left null gets an admissible default.
/// </summary>
public sealed record Steps
{
    /// <summary>γ, the step of every algorithm but <see cref="Algorithm.PrimalDual"/>.</summary>
    public Schedule? Gamma { get; init; }

    /// <summary>τ, the primal step of <see cref="Algorithm.PrimalDual"/>.</summary>
    public Schedule? Tau { get; init; }

    /// <summary>
    /// σ_i, the dual steps of <see cref="Algorithm.PrimalDual"/>: one per proximal term, or one for all.
    /// </summary>
    public IReadOnlyList<Schedule>? Sigma { get; init; }

    /// <summary>μ_k, the steps of <see cref="Algorithm.Projective"/>: one per term, or one for all.</summary>
    public IReadOnlyList<Schedule>? Mu { get; init; }

    /// <summary>
    /// λ, the relaxation of <see cref="Algorithm.DouglasRachford"/> and <see cref="Algorithm.Projective"/>.
    /// </summary>
    public Schedule? Lambda { get; init; }

    /// <summary>α, the damping of <see cref="Algorithm.InertialForwardBackward"/>.</summary>
    public double? Alpha { get; init; }

    /// <summary>The parameters that are set, by name.</summary>
    internal IEnumerable<(string Name, string Value)> Given => new (string Name, object? Value)[]
    {
        (nameof(Gamma), Gamma), (nameof(Tau), Tau), (nameof(Sigma), Sigma), (nameof(Mu), Mu), (nameof(Lambda), Lambda),
        (nameof(Alpha), Alpha is { } alpha ? new Schedule(alpha) : null),
    }
    .Where(step => step.Value is not (null or IReadOnlyList<Schedule> { Count: 0 }))
    .Select(step =>
        (step.Name, step.Value is IReadOnlyList<Schedule> list ? $"({string.Join(", ", list)})" : $"{step.Value}"));

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Given.Select(step => $"{step.Name} = {step.Value}"));
}
