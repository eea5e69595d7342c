using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Chooses the model of a volume: its noise, its lower bound, and the prior's weight.</summary>
internal static class VolumeModel
{
    /// <summary>
    /// The patch of the weight search is a few PSF cores across, and costs about as much as a 650² image.
    /// </summary>
    private const int PatchDepth = 24, PatchSide = 72;

    /// <summary>
    /// The patch is chosen among at most this many places along each axis, each judged by three planes.
    /// </summary>
    private const int MostPlaces = 6, JudgedPlanes = 3;

    /// <summary>The iterations of each trial, about half of those of a full solve.</summary>
    private const int TrialIterations = 20;

    /// <summary>The first weight is σ·‖PSF‖ to this power, for noise σ. Set by trial on simulated stacks.</summary>
    private const double SharpnessPower = 1.3;

    /// <summary>
    /// Huber's prior is quadratic below this many deviations of the noise, where gradients are mostly noise.
    /// </summary>
    private const double Knee = 2;

    /// <summary>
    /// The weight is doubled for a computed PSF. At the best weight for an ideal lens, the aberrations of a real one
    /// show as layers.
    /// </summary>
    private const double AberrationAllowance = 2;

    /// <summary>
    /// The offset is extrapolated from the darkest data, and may be too high by this share of the way.
    /// </summary>
    private const double OffsetError = 0.1;

    /// <summary>The planes of a stack without calibration are tried as three pixels apart, and as one.</summary>
    private static readonly double[][] UsualSpacings = [[3, 1, 1], [1, 1, 1]];

    /// <summary>The model, with whatever an earlier volume of the series brings.</summary>
    public static FrameModel Choose(
        InspectedVolume volume,
        VolumePlan plan,
        (NoiseProfile[]? Noise, ChannelModel? Model) earlier,
        RestorationOptions options,
        List<Finding> findings,
        CancellationToken cancellation)
    {
        options.RequireNoiseNear(volume.Most - volume.Least, FixedSteps.FloatRange);
        if (earlier.Model is { } shared)
        {
            return new(shared, shared);
        }

        var noise = earlier.Noise?[0] ?? VolumeNoise.Of(volume, options, findings);
        var model = new ChannelModel([noise], ChoosePrior(volume, plan, noise, options, cancellation));
        return new(model, volume.IsConstant ? null : model);
    }

    /// <summary>The settings of every solve: light is at least the camera's offset, and memory is short.</summary>
    public static RecoverySettings Settings(
        InspectedVolume volume, NoiseProfile noise, RestorationOptions options, SolverOptions solver)
    {
        double? offset = options.Offset
            ?? (noise.Law is PhotonLaw law ? law.Offset - (OffsetError * law.Floor * law.Light) : null);
        double? darkest = volume.Least >= 0 ? Math.Max(offset ?? 0, 0) : offset;
        return new(solver with { Threads = options.Threads ?? Environment.ProcessorCount })
        {
            Origin = darkest ?? volume.Mean,
            IsBounded = darkest is not null,
            FixedSteps = new((volume.Most - volume.Mean) / noise.Deviation, volume.Psf),
        };
    }

    private static Regularization ChoosePrior(
        InspectedVolume volume,
        VolumePlan plan,
        NoiseProfile noise,
        RestorationOptions options,
        CancellationToken cancellation)
    {
        double[][] spacings = plan.Geometry.Proportions is [{ } depth, { } height, { } width]
            ? [[depth / width, height / width, 1]]
            : UsualSpacings;
        double sharpness = volume.Psf.Norm();
        var guess = new Regularization(
            options.LocalPrior,
            noise.Deviation * Math.Pow(sharpness, SharpnessPower),
            options.LocalPrior == ImagePrior.SecondOrderTV ? options.Curvature ?? 1 : 0,
            Knee * noise.Deviation)
        { Spacing = spacings[0], FollowsNoise = true };

        // With a given weight, only an unknown spacing is still sought.
        var found = guess;
        if (options.Weight is null || spacings.Length > 1)
        {
            var settings = Settings(volume, noise, options, new());
            var risk = new RiskEstimate(
                [new(volume.Cut(Patch(volume, plan.Tiling.Size)), noise)],
                new(Damping: sharpness * sharpness) { FavorsDarkParts = true, ColdIterations = TrialIterations },
                views => new(views, guess.Prior, settings, cancellation));
            found = new WeightSearch([risk], options, cancellation)
                .Run([.. spacings.Select(spacing => guess with { Spacing = spacing })]);
        }

        double allowance = plan.HasIdealPsf && options.Takes(AutomaticSteps.BlurError) ? AberrationAllowance : 1;
        return found with { Weight = options.Weight ?? (allowance * found.Weight) };
    }

    /// <summary>A patch that is rich in detail, and no larger than a tile.</summary>
    private static Cuboid Patch(InspectedVolume volume, Voxel tile)
    {
        static IEnumerable<int> Starts(int total, int length)
        {
            int count = Math.Min(((total - 1) / length) + 1, MostPlaces);
            return Enumerable.Range(0, count).Select(k => (total - length) * ((2 * k) + 1) / (2 * count));
        }

        double Detail(Cuboid place) => Enumerable.Range(0, JudgedPlanes)
            .Select(k => volume.Cut(place.First + (((2 * k) + 1) * place.Planes / (2 * JudgedPlanes)), place.Face))
            .Sum(view => view.Detail() * view.KnownCount);
        Voxel size = new(
            Math.Min(tile.Slice, PatchDepth), Math.Min(tile.Row, PatchSide), Math.Min(tile.Column, PatchSide));
        var ranked = (
            from plane in Starts(volume.Size.Slice, size.Slice)
            from row in Starts(volume.Size.Row, size.Row)
            from column in Starts(volume.Size.Column, size.Column)
            let place = Cuboid.At(new(plane, row, column), size)
            let detail = Detail(place)
            orderby detail
            select (Place: place, Energy: detail * detail)).ToList();

        // The weighted median, with each patch's extra detail as its weight, so blank patches do not count.
        double[] energies = [.. ranked.Select(each => each.Energy - ranked[0].Energy)];
        double sum = 0, half = energies.Sum() / 2;
        return ranked[Math.Max(Array.FindIndex(energies, energy => (sum += energy) >= half), 0)].Place;
    }
}
