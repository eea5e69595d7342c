namespace ProxRepro.Imaging;

/// <summary>The model of one channel of one frame, with what holds for that frame alone.</summary>
/// <param name="Model">The noise and the prior that it is solved with.</param>
/// <param name="Shared">What later frames may reuse; null if this frame could not tell.</param>
internal sealed record FrameModel(ChannelModel Model, ChannelModel? Shared)
{
    /// <summary>For the prior of points, the variance by which the stars are wider than the PSF.</summary>
    public double SourceVariance { get; init; }

    /// <summary>The views whose PSF is probably wrong, so that the result must stay near their data.</summary>
    public int[] DoubtedViews { get; init; } = [];
}
