namespace ProxRepro.Reporting;

/// <summary>One way to solve an experiment's problem: a column of its tables and a line of its plots.</summary>
/// <param name="Name">The column's name: a letter, then letters, digits or underscores.</param>
/// <param name="Algorithm">The algorithm.</param>
/// <param name="Activation">Gradient makes an S variant; Proximal or Split makes a P variant.</param>
/// <param name="Steps">The step sizes; null takes the algorithm's defaults.</param>
public sealed record Curve(string Name, Algorithm Algorithm, Activation Activation, Steps? Steps = null)
{
    /// <summary>Runs the steps even if they break the algorithm's convergence condition.</summary>
    public bool AllowUnsafeSteps { get; init; }

    /// <summary>For a curve that amplifies rounding errors, how many rows are the same on every machine.</summary>
    public int? RepeatableRows { get; init; }

    /// <summary>The solver left to itself, which any experiment can run beside its own curves.</summary>
    internal static Curve Auto { get; } = new("Auto", Algorithm.Auto, Activation.Auto);
}
