namespace ProxRepro.Imaging;

/// <summary>The model of one channel of one frame, with what holds for that frame alone.</summary>
/// <param name="Model">The noise and the prior that it is solved with.</param>
/// <param name="Shared">What later frames may reuse; null if this frame could not tell.</param>
internal sealed record FrameModel(ChannelModel Model, ChannelModel? Shared)
{
    /// <summary>The dark background, if there is one.</summary>
    public Sky? Sky { get; init; }

    /// <summary>The views whose PSF is probably wrong, so that the result must stay near their data.</summary>
    public int[] DoubtedViews { get; init; } = [];
}
