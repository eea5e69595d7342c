namespace ProxRepro.Imaging;

/// <summary>The choices of a restoration. Whatever is left null is estimated from the image.</summary>
public sealed record RestorationOptions
{
    /// <summary>The kind of noise.</summary>
    public NoiseModel NoiseModel { get; init; } = NoiseModel.Auto;

    /// <summary>The assumption about the true image.</summary>
    public ImagePrior Prior { get; init; } = ImagePrior.Auto;

    /// <summary>Keeps <see cref="ImagePrior.Auto"/> from choosing the nonlocal prior, which is the slowest.</summary>
    public bool Quick { get; init; }

    /// <summary>The noise's standard deviation in the image's units; if it grows with the value, at the mean.</summary>
    public double? Noise { get; init; }

    /// <summary>The w in ½‖blur(x) − y‖² + w·prior(x), in the image's units. More gives a smoother result.</summary>
    public double? Weight { get; init; }

    /// <summary>The share, from 0 to 1, of the second derivatives in <see cref="ImagePrior.SecondOrderTV"/>.</summary>
    public double? Curvature { get; init; }

    /// <summary>
    /// The solver's tolerance. Null gives 0.1 for the solve that the nonlocal prior starts from, 0.05 under Points,
    /// 0.03 under the other priors, and 0.08 for a volume.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The most iterations for each channel and tile, or null for the recipe's own limit.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>The most threads, or null for one per processor.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives the fraction done, from 0 to 1, on the calling thread.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The value at which the variance of photon noise would be 0, such as a camera's pedestal.</summary>
    public double? Offset { get; init; }

    /// <summary>The value from which pixels are saturated.</summary>
    public double? Saturation { get; init; }

    /// <summary>How the values stand for light.</summary>
    public LightEncoding Encoding { get; init; }

    /// <summary>Whether three channels are colours, or stains.</summary>
    public ChannelTreatment Channels { get; init; }

    /// <summary>Moves the centroid of each PSF to its middle, so that the result is not shifted.</summary>
    public bool CenterPsf { get; init; }

    /// <summary>Takes the PSF from the stars or beads in each view, which then must not have one.</summary>
    public bool EstimateBlur { get; init; }

    /// <summary>The automatic steps to leave out.</summary>
    public AutomaticSteps Skip { get; init; }

    /// <summary>Whether the result should hold the residual, for a report.</summary>
    internal bool KeepsResidual { get; init; }

    /// <summary>The prior of the first solve, which the nonlocal one may follow.</summary>
    internal ImagePrior LocalPrior =>
        Prior is ImagePrior.Auto or ImagePrior.Nonlocal or ImagePrior.Points ? ImagePrior.SecondOrderTV : Prior;

    /// <summary>Whether the prior of points is asked for, or may be chosen.</summary>
    internal bool MayUsePoints => Prior == ImagePrior.Points
        || (Prior == ImagePrior.Auto && Weight is null && Curvature is null && Takes(AutomaticSteps.Sky));

    internal bool Takes(AutomaticSteps step) => !Skip.HasFlag(step);

    /// <summary>The options for a stage of the work, whose progress fills the stretch between two fractions.</summary>
    internal RestorationOptions During(double from, double to) =>
        Progress is { } report ? this with { Progress = done => report(double.Lerp(from, to, done)) } : this;

    /// <summary>Refuses a given noise that is more than a factor away from the size of the values.</summary>
    internal void RequireNoiseNear(double size, double factor)
    {
        if (size > 0 && (Noise > size * factor || Noise < size / factor))
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"A `Noise` of {Noise:G3} does not suit values of about {size:G3}. Give it in their units."));
        }
    }

    internal void Validate()
    {
        if (!double.IsFinite((Offset ?? 0) + (Saturation ?? 0)))
        {
            throw new ArgumentException(
                "The offset and the saturation must be finite. Leave them out to have them found.");
        }

        if (Offset is not null && NoiseModel == NoiseModel.Gaussian)
        {
            throw new ArgumentException("Gaussian noise has no offset. Leave out the offset or the noise model.");
        }

        foreach (var (name, value) in new[] { ("noise", Noise), ("weight", Weight), ("tolerance", Tolerance) })
        {
            if (value is not (null or (> 0 and < double.PositiveInfinity)))
            {
                throw new ArgumentException($"The {name} must be positive and finite. Leave it out to have it chosen.");
            }
        }

        if (Quick && Prior == ImagePrior.Nonlocal)
        {
            throw new ArgumentException(
                "`Quick` leaves out the nonlocal prior, which `Prior` asks for. Give one or the other.");
        }

        if (Prior == ImagePrior.Points && Channels == ChannelTreatment.Color)
        {
            throw new ArgumentException("`Prior = Points` restores each channel alone. Leave out `Channels`.");
        }

        bool isBlend = LocalPrior == ImagePrior.SecondOrderTV && Prior != ImagePrior.Points;
        if (Curvature is not null && (Curvature is not (>= 0 and <= 1) || !isBlend))
        {
            throw new ArgumentException("The curvature is a share from 0 to 1, and only of the SecondOrderTV prior.");
        }

        if (MaxIterations < 0 || Threads < 1)
        {
            throw new ArgumentException("`MaxIterations` must be 0 or more, and `Threads` 1 or more.");
        }
    }
}
