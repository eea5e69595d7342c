namespace ProxRepro.Imaging;

/// <summary>A restored image, and the choices that led to it. Given as options, they give the same image.</summary>
public sealed class RestorationResult
{
    internal RestorationResult()
    {
    }

    /// <summary>The restored values, in the shape and units of the observations.</summary>
    public required NdArray Image { get; init; }

    /// <summary>The deviation of the first observation's noise.</summary>
    public required double Noise { get; init; }

    /// <summary>The prior that was used; of the first channel, if they differ.</summary>
    public ImagePrior Prior => Choices?.Channels[0].Prior ?? default;

    /// <summary>The weight of the prior; for the nonlocal one, that of its first solve.</summary>
    public required double Weight { get; init; }

    /// <summary>The second derivatives' share of the prior.</summary>
    public required double Curvature { get; init; }

    /// <summary>The most iterations that any channel or tile took.</summary>
    public required int Iterations { get; init; }

    /// <summary>The time taken, with the search for the weight.</summary>
    public required double Seconds { get; init; }

    /// <summary><see cref="StopReason.Converged"/> if every channel and tile did, or else why one did not.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>What was found in the input and the result, and what was done about it.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    /// <summary>A line for the history of a file.</summary>
    internal string History => FormattableString.Invariant(
        $"Restored by ProxRepro: {Prior} prior, noise {Noise:G4}, weight {Weight:G4}, curvature {Curvature:F2}");

    internal Choices? Choices { get; init; }

    /// <summary>The PSF of each view, as it was used.</summary>
    internal NdArray[] Psfs { get; init; } = [];

    /// <inheritdoc cref="TiledSolver.Residual"/>
    internal NdArray? Residual { get; init; }
}
