namespace ProxRepro.Imaging;

/// <summary>
/// What a restoration chose that holds for a whole series: each channel's noise, prior and weight, the treatment of
/// colour and the encoding. Bad pixels, the sky and the fit of the PSF are found in each frame.
/// </summary>
public sealed class RestorationChoices
{
    private const AutomaticSteps NoiseSteps = AutomaticSteps.NoiseCorrelation | AutomaticSteps.BlurError;

    private readonly ChannelModel?[] channels;

    /// <summary>The options that the noise and the weights were chosen under.</summary>
    private readonly RestorationOptions given;

    /// <param name="channels">For each channel its model, or null if it gave none.</param>
    /// <param name="options">The options that they were chosen under.</param>
    /// <param name="earlier">The choices that these reused, if any.</param>
    internal RestorationChoices(ChannelModel?[] channels, RestorationOptions options, RestorationChoices? earlier)
    {
        this.channels = channels;
        given = options with
        {
            Skip = earlier is null || earlier.NoiseChange(options) is not null ? options.Skip : earlier.given.Skip,
            Progress = null,
        };
    }

    internal bool IsVolume { get; init; }

    internal int Views { get; init; } = 1;

    internal bool IsColor { get; init; }

    /// <summary>Whether the channels are the four planes of a Bayer mosaic.</summary>
    internal bool IsMosaic { get; set; }

    internal SrgbCurve? Curve { get; init; }

    /// <summary>The PSFs of the views, if they were estimated. They serve later frames that are given none.</summary>
    internal NdArray[]? EstimatedPsfs { get; init; }

    internal IReadOnlyList<ChannelModel?> Channels => channels;

    /// <summary>Whether no channel gave a model, so that the colour treatment and the encoding mean nothing.</summary>
    internal bool IsEmpty => channels.All(model => model is null);

    /// <summary>Refuses the options that would replace what these choices are for.</summary>
    internal static void RequireNoOverride(RestorationOptions options)
    {
        if ((options.Noise ?? options.Weight ?? options.Curvature ?? options.Offset) is not null)
        {
            throw new ArgumentException(
                "`Like` brings its own noise and weight. "
                + "Leave out `Noise`, `Offset`, `Weight` and `Curvature`, or `Like`.");
        }
    }

    /// <summary>The choices for a stack, from those for each of its channels.</summary>
    internal static RestorationChoices OfStack(IEnumerable<RestorationChoices> channels) =>
        new([.. channels.Select(each => each.channels[0])], channels.First().given, null) { IsVolume = true };

    /// <summary>The choices for one channel of a stack.</summary>
    internal RestorationChoices OfChannel(int channel) => new([channels[channel]], given, null) { IsVolume = true };

    /// <summary>
    /// The options of a later frame, with the noise, prior and weight that were given for the first. They then hold
    /// even where a choice is made anew.
    /// </summary>
    internal RestorationOptions Complete(RestorationOptions options)
    {
        bool keepsPrior = options.Prior == ImagePrior.Auto && !(options.Quick && given.Prior == ImagePrior.Nonlocal);
        var prior = options with { Prior = keepsPrior ? given.Prior : options.Prior };
        bool keepsWeight = prior.LocalPrior == given.LocalPrior
            && (prior.Prior == ImagePrior.Points) == (given.Prior == ImagePrior.Points);
        return prior with
        {
            Quick = options.Quick || (given.Quick && options.Prior == ImagePrior.Auto),
            NoiseModel = options.NoiseModel == NoiseModel.Auto ? given.NoiseModel : options.NoiseModel,
            Noise = given.Noise,
            Offset = options.NoiseModel == NoiseModel.Gaussian ? null : given.Offset,
            Weight = keepsWeight ? given.Weight : null,
            Curvature = keepsWeight ? given.Curvature : null,
        };
    }

    internal void RequireFit(bool isVolume, int channelCount, int views)
    {
        if ((IsVolume, channels.Length, Views) != (isVolume, channelCount, views))
        {
            throw new ArgumentException(
                $"`Like` is the result of {(IsVolume ? "a volume" : "an image")} with {channels.Length} channel(s) "
                + $"and {Views} view(s), which this is not. Give a result of this series.");
        }
    }

    /// <summary>
    /// What a later frame can reuse for a channel: all, only the noise, or nothing. An option that is given comes
    /// before the earlier choice, and a finding says what had to be chosen anew.
    /// </summary>
    internal (NoiseProfile[]? Noise, ChannelModel? Model) Reuse(
        int channel, RestorationOptions options, List<Finding> findings)
    {
        var model = channels[channel];
        if (model is null)
        {
            const string Cause = "The earlier frame was blank, or its blur was in doubt";
            findings.Add(new("Series", $"{Cause}, so the noise and the weight were chosen anew."));
            return (null, null);
        }

        if (NoiseChange(options) is { } option)
        {
            findings.Add(Overruled(option, "the noise and the weight were"));
            return (null, null);
        }

        if (options.Prior == ImagePrior.Auto || options.Prior == model.Prior)
        {
            return (model.Noise, options.Quick ? model with { Nonlocal = null } : model);
        }

        if (options.Prior == model.Regularization.Prior)
        {
            return (model.Noise, model with { Nonlocal = null });
        }

        findings.Add(Overruled("`Prior`", "the weight was"));
        return (model.Noise, null);
    }

    /// <summary>The warning that an option has kept a frame from being treated like the earlier one.</summary>
    internal static Finding Overruled(string option, string what) => new(
        "Series",
        $"{option} differs from that of `Like`, so {what} chosen anew. Give it for the first frame too.",
        isWarning: true);

    /// <summary>The option under which the earlier noise no longer holds, or null.</summary>
    private string? NoiseChange(RestorationOptions options)
    {
        bool isFoundAnyway = options.NoiseModel == NoiseModel.Gaussian && channels.OfType<ChannelModel>()
            .SelectMany(model => model.Noise).All(noise => noise.Law is null);
        return options.NoiseModel != given.NoiseModel && !isFoundAnyway ? "`NoiseModel`"
            : (options.Skip & NoiseSteps & ~given.Skip) != 0 ? "`Skip`"
            : null;
    }
}
