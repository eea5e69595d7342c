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
    /// The <see cref="SolverResult.Residual"/> at which to stop; 0 runs all iterations without checking.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The most iterations.</summary>
    public int MaxIterations { get; init; } = 10_000;

    /// <summary>The most time of the algorithm's own.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads; null for one per processor, up to 8. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Called with every iterate.</summary>
    public IterationObserver? Observer { get; init; }

    /// <summary>Called about five times a second, on the calling thread.</summary>
    public Action<SolverProgress>? Progress { get; init; }
}
