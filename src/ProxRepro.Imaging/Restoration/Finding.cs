namespace ProxRepro.Imaging;

/// <summary>Something that a restoration found in its input or its result, and what it did about it.</summary>
public sealed class Finding
{
    internal Finding(string topic, FormattableString message, bool isWarning = false) =>
        (Topic, Message, IsWarning) = (topic, FormattableString.Invariant(message), isWarning);

    /// <summary>Psf, Missing, Border, Outliers, Saturation, Light, Channels, Noise, Blur, Solver or Clipping.</summary>
    public string Topic { get; }

    /// <summary>What was found and done; in a warning, also the remedy.</summary>
    public string Message { get; }

    /// <summary>Whether it could not be put right.</summary>
    public bool IsWarning { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
