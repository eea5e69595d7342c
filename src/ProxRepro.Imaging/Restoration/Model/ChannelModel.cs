namespace ProxRepro.Imaging;

/// <summary>What the frames of a series share for one channel: the noise, and the prior with its weight.</summary>
/// <param name="Noise">The noise of each view.</param>
/// <param name="Regularization">The prior of the first solve.</param>
internal sealed record ChannelModel(NoiseProfile[] Noise, Regularization Regularization)
{
    /// <summary>The prior that follows the first solve, if any.</summary>
    public NonlocalModel? Nonlocal { get; init; }

    public ImagePrior Prior => Nonlocal is null ? Regularization.Prior : ImagePrior.Nonlocal;
}
