namespace ProxRepro.Imaging;

/// <summary>The model of one channel.</summary>
/// <param name="Noise">The noise of each view.</param>
/// <param name="Regularization">The prior.</param>
/// <param name="Sky">The dark background, if there is one.</param>
internal sealed record ChannelModel(NoiseProfile[] Noise, Regularization Regularization, Sky? Sky)
{
    private const double TrialTolerance = 0.05, PilotTrialTolerance = 0.15;
    private const double DoubtedWeight = 0.2, LeastUsualWeight = 0.125;
    private const int TrialIterations = 80;

    /// <summary>The prior that follows the first solve, if any.</summary>
    public NonlocalModel? Nonlocal { get; init; }

    public ImagePrior Prior => Nonlocal is null ? Regularization.Prior : ImagePrior.Nonlocal;

    /// <summary>Measures the noise, tests the PSF, and picks the prior's weight on a few patches.</summary>
    public static ChannelModel Choose(
        Scene scene, int channel, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
    {
        NoiseProfile[] noise =
            [.. scene.Frames.Select((_, view) => NoiseEstimate.Of(scene, channel, view, options, findings))];
        var sky = options.Takes(AutomaticSteps.Sky) ? Sky.Find(scene, channel, noise[0]) : null;
        var regions = WeightSearch.Patches(scene, channel);
        View[][] patches = [.. regions.Select(patch => scene.Cut(channel, patch, noise))];
        bool isOpen = options is { Prior: ImagePrior.Auto, Weight: null, Curvature: null };
        string? objection = isOpen ? ObjectionToNonlocal(scene, channel, noise) : null;
        bool refines = options.Prior == ImagePrior.Nonlocal || (isOpen && objection is null);
        var solver = new SolverOptions
        {
            Tolerance = refines ? PilotTrialTolerance : TrialTolerance,
            MaxIterations = TrialIterations,
            Threads = regions.Length > 1 ? 1 : options.Threads,
        };
        Recovery Recover(View[] views) =>
            new(views, options.LocalPrior, scene.IsNonnegative && !scene.IsColor, solver, cancellation);

        // A weight that is given for counts is the same everywhere.
        var guess = WeightSearch.FirstGuess(patches, options) with
        {
            FollowsNoise = options.NoiseModel == NoiseModel.Auto || (sky is not null && options.Weight is null),
        };
        for (int view = 0; view < noise.Length && options.Takes(AutomaticSteps.BlurCheck); view++)
        {
            if (!noise[view].IsBlurDoubted && BlurCheck.FitsBetterTurned(patches[^1][view], guess, Recover))
            {
                string sign = $"The PSF{scene.Name(channel, view)} fits better when turned by 180°";
                noise[view] = BlurCheck.Doubt(noise[view], sign, options, findings);
            }
        }

        // The estimate of the error trusts the blur, so under a doubt the noise alone sets the weight.
        if (noise.Any(each => each.IsBlurDoubted))
        {
            return new(noise, guess with { Weight = DoubtedWeight * noise[0].Deviation }, null);
        }

        var found = options is { Weight: not null } and not { LocalPrior: ImagePrior.SecondOrderTV, Curvature: null }
            ? guess
            : WeightSearch.Run(patches, guess, sky, Recover, options, cancellation);
        found = options.Weight is { } given
            ? found with { Weight = given }
            : sky?.Quiet(found, patches[0], Recover) ?? found;

        // A search that ends so low has taken noise for detail, which the nonlocal prior would then strengthen.
        objection ??= isOpen && scene.BlurSize > 1 && found.Weight < LeastUsualWeight * guess.Weight
            ? "has detail that cannot be told from noise, which it could turn into texture"
            : null;
        if (objection is not null)
        {
            findings.Add(new("Prior", $"The nonlocal prior is left out: the scene{scene.Name(channel)} {objection}."));
        }

        return new(noise, found, sky)
        {
            Nonlocal = refines && objection is null ? NonlocalModel.Of(scene, patches, found) : null,
        };
    }

    private static string? ObjectionToNonlocal(Scene scene, int channel, NoiseProfile[] noise)
    {
        var (least, most) = scene.Frames[0].Extremes(channel);
        return PointSources.Dominate(Region.Samples(scene.Shape).Select(part => scene.Cut(channel, part, noise)[0]))
            ? "is mostly points of light, whose flux it could move"
            : most - least > 1e6 * noise.Min(each => each.Deviation)
                ? "spans over a million times its noise, which is too much for its single precision"
                : null;
    }
}
