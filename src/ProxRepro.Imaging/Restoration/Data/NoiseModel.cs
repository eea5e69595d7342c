namespace ProxRepro.Imaging;

/// <summary>How the noise in an image depends on its brightness.</summary>
public enum NoiseModel
{
    /// <summary>The same deviation everywhere.</summary>
    Gaussian,

    /// <summary>Photon noise: a variance in proportion to the value, at any detector gain.</summary>
    Poisson,

    /// <summary>Whichever the data shows, with the gain and the offset found from it.</summary>
    Auto,
}
