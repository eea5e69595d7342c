namespace ProxRepro.Imaging;

/// <summary>Something that a restoration found in its input or its result, and what it did about it.</summary>
public sealed class Finding
{
    internal Finding(string topic, FormattableString message, bool isWarning = false) =>
        (Topic, Message, IsWarning) = (topic, FormattableString.Invariant(message), isWarning);

    /// <summary>
    /// Psf, Missing, Border, Outliers, Saturation, Light, Channels, Noise, Blur, Prior, Solver or Clipping.
    /// </summary>
    public string Topic { get; }

    /// <summary>What was found and done; in a warning, also the remedy.</summary>
    public string Message { get; }

    /// <summary>Whether it could not be put right.</summary>
    public bool IsWarning { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;

    /// <summary>Null if the solver converged. A limit that the user set is no cause for a warning.</summary>
    internal static Finding? OfStop(StopReason reason, int iterations, RestorationOptions options) =>
        reason == StopReason.Converged ? null : new(
            "Solver",
            $"The solver stopped with {reason} after {iterations} iterations. Raise -MaxIterations.",
            isWarning: reason != StopReason.IterationLimit || options.MaxIterations is null);
}
