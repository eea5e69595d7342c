namespace ProxRepro.Imaging;

/// <summary>What a restoration assumes about the true image.</summary>
public enum ImagePrior
{
    /// <summary>Total variation blended with the norm of the second derivatives: edges and smooth shading.</summary>
    SecondOrderTV,

    /// <summary>Total variation: flat areas and sharp edges.</summary>
    TV,

    /// <summary>Total variation that is quadratic in small gradients.</summary>
    HuberTV,

    /// <summary>Few large coefficients in an orthonormal wavelet basis.</summary>
    Wavelet,

    /// <summary>Patches that look alike vary together. It starts from the result of SecondOrderTV.</summary>
    Nonlocal,

    /// <summary>
    /// Nonlocal, but Points for blurred stars or beads, and SecondOrderTV for a volume or if a weight or curvature is
    /// given.
    /// </summary>
    Auto,

    /// <summary>Smooth light plus points that cannot be negative: stars, beads and spots. It needs a blur.</summary>
    Points,
}
