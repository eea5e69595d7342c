using System.Diagnostics;

namespace ProxRepro.Imaging;

/// <summary>A restored image or volume, and the choices that led to it.</summary>
/// <remarks>
/// To repeat it, restore the same input like its <see cref="Choices"/>. The noise, weight and curvature alone are those
/// of the first channel, and a weight that is given as an option is used even where the blur is in doubt.
/// </remarks>
public sealed class RestorationResult
{
    private RestorationResult(RestorationChoices choices, ChannelModel[] models) =>
        (Choices, Models) = (choices, models);

    /// <summary>The restored values, in the shape and units of the observations.</summary>
    public required NdArray Image { get; init; }

    /// <summary>The deviation of the first observation's noise.</summary>
    public required double Noise { get; init; }

    /// <summary>The prior that was used; of the first channel, if they differ.</summary>
    public ImagePrior Prior => Models[0].Prior;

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
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <summary>What later frames of a series can be restored with.</summary>
    public RestorationChoices Choices { get; private set; }

    /// <summary>What each channel was solved with.</summary>
    internal ChannelModel[] Models { get; }

    /// <summary>The PSF of each view as it was used: cleaned, resampled or estimated. No blur is a single 1.</summary>
    public IReadOnlyList<NdArray> Psfs { get; private init; } = [];

    /// <summary>That of the first channel and view, in deviations of the noise, if the options ask for it.</summary>
    internal NdArray? Residual { get; private init; }

    /// <summary>A line for the history of a file.</summary>
    internal string History => FormattableString.Invariant(
        $"Restored by ProxRepro: {Prior} prior, noise {Noise:G4}, weight {Weight:G4}, curvature {Curvature:F2}");

    internal static RestorationResult Of(
        (NdArray Image, NdArray? Residual, NdArray[] Psfs) arrays,
        FrameModel[] models,
        RestorationChoices choices,
        TiledSolver solver,
        List<Finding> findings,
        Stopwatch clock) => new(choices, [.. models.Select(each => each.Model)])
        {
            Image = arrays.Image,
            Residual = arrays.Residual,
            Psfs = arrays.Psfs,
            Noise = models[0].Model.Noise[0].Deviation,
            Weight = models[0].Model.Regularization.Weight,
            Curvature = models[0].Model.Regularization.Curvature,
            Iterations = solver.Iterations,
            StopReason = solver.StopReason,
            Seconds = clock.Elapsed.TotalSeconds,
            Findings = Finding.Merge(findings),
        };

    /// <summary>A copy with other findings or choices.</summary>
    internal RestorationResult With(IReadOnlyList<Finding>? findings = null, RestorationChoices? choices = null)
    {
        var copy = (RestorationResult)MemberwiseClone();
        (copy.Findings, copy.Choices) = (findings ?? Findings, choices ?? Choices);
        return copy;
    }
}
