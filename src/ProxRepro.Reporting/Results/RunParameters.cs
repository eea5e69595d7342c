namespace ProxRepro.Reporting;

/// <summary>How an experiment was run.</summary>
public sealed record RunParameters
{
    /// <summary>The seed of the noise; null if the experiment takes none.</summary>
    public int? Seed { get; init; }

    /// <summary>The file name of the image that replaced the experiment's own, if any.</summary>
    public string? Image { get; init; }

    /// <summary>The number of iterations in the tables and plots.</summary>
    public int Iterations { get; init; }

    /// <summary>The cap on the iterations that a curve may take to reach −60 dB.</summary>
    public int MaxIterations { get; init; }

    /// <summary>The most runs of each curve, of which the fastest was kept.</summary>
    public int Runs { get; init; }

    /// <summary>Whether each curve was measured against its own limit.</summary>
    public bool OwnLimit { get; init; }

    /// <summary>The solver's thread count; null if it chose.</summary>
    public int? Threads { get; init; }

    /// <summary>The number of trials in each curve's search for steps; 0 if the steps were not tuned.</summary>
    public int TuningTrials { get; init; }
}
