namespace ProxRepro.Imaging;

/// <summary>The steps that a restoration takes by itself, and that can be turned off.</summary>
[Flags]
public enum AutomaticSteps
{
    /// <summary>No step.</summary>
    None = 0,

    /// <summary>Taking the background and the noise floor off a PSF, and moving its origin from the corner.</summary>
    PsfCleaning = 1,

    /// <summary>Leaving out a constant fill at the border.</summary>
    BorderFill = 2,

    /// <summary>Replacing hot and dead pixels, columns and tracks, and salt and pepper.</summary>
    Outliers = 4,

    /// <summary>Taking saturated pixels as lower bounds.</summary>
    Saturation = 8,

    /// <summary>
    /// Measuring and undoing the correlation of the noise, and subtracting bands along rows and columns.
    /// </summary>
    NoiseCorrelation = 16,

    /// <summary>Raising the weight for detail that the PSF cannot explain.</summary>
    BlurError = 32,

    /// <summary>Keeping the sky about stars or beads quiet, by choosing the prior of points for them.</summary>
    Sky = 64,

    /// <summary>Testing the PSF against the image and the result, and deblurring less if it is wrong.</summary>
    BlurCheck = 128,

    /// <summary>All of these.</summary>
    All = 255,
}
