namespace ProxRepro.Imaging;

/// <summary>How the channels of an image are restored.</summary>
public enum ChannelTreatment
{
    /// <summary>
    /// As colour if there are three that share their edges and their noise, and otherwise separately.
    /// </summary>
    Auto,

    /// <summary>Red, green and blue, as brightness and two colour differences.</summary>
    Color,

    /// <summary>Stains or bands, each with its own noise and weight.</summary>
    Separate,
}
