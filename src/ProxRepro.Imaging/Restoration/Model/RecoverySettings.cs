namespace ProxRepro.Imaging;

/// <summary>How a <see cref="Recovery"/> states and solves its problem, beyond the data and the prior.</summary>
/// <param name="Solver">The tolerance, the iteration limit, the threads and the progress.</param>
internal sealed record RecoverySettings(SolverOptions Solver)
{
    /// <summary>The value that the solver takes for zero.</summary>
    public double Origin { get; init; }

    /// <summary>Whether the unknown must not fall below the origin.</summary>
    public bool IsBounded { get; init; }

    /// <summary>For the prior of points, the variance by which the stars are wider than the PSF.</summary>
    public double SourceVariance { get; init; }

    /// <inheritdoc cref="FrameModel.DoubtedViews"/>
    public int[] DoubtedViews { get; init; } = [];

    /// <summary>
    /// If set, the solve takes the least memory: single precision, and these steps in place of Auto's.
    /// </summary>
    public FixedSteps? FixedSteps { get; init; }
}
