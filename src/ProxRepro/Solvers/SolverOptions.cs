namespace ProxRepro;

/// <summary>Sees the point after n = 0, 1, … iterations, on the calling thread; its own time is not counted.</summary>
/// <param name="iteration">n.</param>
/// <param name="seconds">The algorithm's own time so far, with its set-up and without FFT planning.</param>
/// <param name="point">x_n in row-major order, valid only during the call.</param>
/// <returns>False to stop.</returns>
public delegate bool IterationObserver(int iteration, double seconds, ReadOnlySpan<double> point);

/// <summary>How far a run has come.</summary>
/// <param name="Iteration">The iterations done.</param>
/// <param name="Seconds">The algorithm's own time so far.</param>
/// <param name="Residual">The last optimality residual; NaN if none is being computed.</param>
public readonly record struct SolverProgress(int Iteration, double Seconds, double Residual);

/// <summary>How to solve a problem. The defaults need no tuning.</summary>
public sealed record SolverOptions
{
    private readonly double? tolerance;

    /// <summary>The algorithm.</summary>
    public Algorithm Algorithm { get; init; }

    /// <summary>The activation of the terms that have none of their own.</summary>
    public Activation Activation { get; init; }

    /// <summary>The algorithm's parameters; null for defaults.</summary>
    public Steps? Steps { get; init; }

    /// <summary>Runs even with steps for which convergence is not proved.</summary>
    public bool AllowUnsafeSteps { get; init; }

    /// <summary>x_0; null for zero. Dual variables start at zero.</summary>
    public NdArray? Start { get; init; }

    /// <summary>
    /// In place of <see cref="Start"/>, a result to continue from, with its duals and steps. Its problem must have
    /// terms of the same shapes, but may have other weights and data.
    /// </summary>
    public SolverResult? Resume { get; init; }

    /// <summary>
    /// The <see cref="SolverResult.Residual"/> at which to stop; 0 runs all iterations without checking. Unless it is
    /// set, it is 1e-6, and a problem of more than 1024 unknowns also stops once its estimated distance from the
    /// solution is below 1e-4 (−80 dB) of its size. In single precision the default is 1e-5.
    /// </summary>
    public double Tolerance
    {
        get => tolerance ?? (Precision == Precision.Single ? 1e-5 : 1e-6);
        init => tolerance = value;
    }

    /// <summary>
    /// The iterations between stopping tests, and so between the entries of <see cref="SolverResult.History"/>. Null
    /// gives 10, growing to a tenth of the run, or none if the tolerance is 0.
    /// </summary>
    public int? HistoryInterval { get; init; }

    /// <summary>The precision of the arrays.</summary>
    public Precision Precision { get; init; }

    /// <summary>The iteration limit.</summary>
    public int MaxIterations { get; init; } = 10_000;

    /// <summary>The limit on <see cref="SolverResult.Seconds"/>.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The thread limit; null for one per processor, up to 8. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Called with every iterate.</summary>
    public IterationObserver? Observer { get; init; }

    /// <summary>Called about five times a second, on the calling thread.</summary>
    public Action<SolverProgress>? Progress { get; init; }

    /// <summary>
    /// Auto's σ for each proximal term, and last for an f that is split off. Auto then neither adapts nor extrapolates,
    /// which also saves memory.
    /// </summary>
    internal double[]? FixedSteps { get; init; }

    /// <summary>For arrays that barely fit in memory: the result has no duals and no values of the terms.</summary>
    internal bool SkipsDuals { get; init; }

    internal bool HasTolerance => tolerance is not null;

    /// <summary>With no tolerance set, the distance from the limit at which a large problem stops, in dB.</summary>
    internal double SettlingLevel { get; init; } = -80;
}
