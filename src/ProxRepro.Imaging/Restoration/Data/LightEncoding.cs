namespace ProxRepro.Imaging;

/// <summary>How an image's values stand for light.</summary>
public enum LightEncoding
{
    /// <summary>For a blurred 8-bit picture, whichever explains the data; otherwise linear.</summary>
    Auto,

    /// <summary>The blur acted on the values as they are.</summary>
    Linear,

    /// <summary>The blur acted on light, which was then encoded with the sRGB curve.</summary>
    Srgb,
}
