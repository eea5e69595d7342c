namespace ProxRepro.Imaging;

/// <summary>One degraded view of a scene.</summary>
/// <param name="Image">(rows, columns), or (channels, rows, columns); NaN marks a missing value.</param>
public sealed record Observation(NdArray Image)
{
    /// <summary>
    /// The image of a point, centred at (⌊rows/2⌋, ⌊columns/2⌋) counting from 0, with any positive sum.
    /// Null if there is no blur.
    /// </summary>
    public NdArray? Psf { get; init; }

    /// <summary>(rows, columns), nonzero at the pixels whose values are unknown.</summary>
    public NdArray? Missing { get; init; }

    /// <summary>How the file stored the values, if they came from one.</summary>
    internal SampleFormat? Format { get; init; }

    /// <summary>Whether the file says that its channels are not red, green and blue.</summary>
    internal bool HasBands { get; init; }

    /// <summary>Whether the file says that its values are in proportion to light.</summary>
    internal bool IsLinear { get; init; }
}
