namespace ProxRepro.Imaging;

/// <summary>
/// Chooses the model of one channel of an image: measures the noise, tests the PSF and picks the prior.
/// </summary>
internal sealed class ChannelChoice(
    Scene scene, int channel, RestorationOptions options, List<Finding> findings, CancellationToken cancellation)
{
    /// <summary>
    /// The trial solves only rank weights, so they stop early. Before the nonlocal prior they stop earlier still, which
    /// cost at most 0.02 dB on the pictures that it was fitted on.
    /// </summary>
    private const double TrialTolerance = 0.05, PilotTrialTolerance = 0.15;

    /// <summary>A trial starts from the last one's solution, and rarely needs half of this.</summary>
    private const int TrialIterations = 80;

    /// <summary>
    /// The weight under a doubtful blur, in deviations of the noise: a light denoising. The search would trust the
    /// blur.
    /// </summary>
    private const double DoubtedWeight = 0.2;

    /// <summary>A search that ends below this share of its first guess has taken noise for detail.</summary>
    private const double LeastUsualWeight = 0.125;

    /// <summary>
    /// The nonlocal prior works in floats, which resolve the noise up to about this many times its size.
    /// </summary>
    private const double MostNonlocalRange = 1e6;

    /// <summary>
    /// Under a rough PSF, the weight is this many times the first guess, and these errors are tried in turn. Set by eye
    /// on shaken photographs.
    /// </summary>
    private const double RoughWeight = 2;

    private static readonly double[] PsfErrors = [0.3, 0.45];

    /// <summary>Errors count in full where the blur passes more than about √0.03, a sixth of the amplitude.</summary>
    private static readonly RiskSettings Risk = new(Damping: 0.03);

    private bool IsPriorOpen => options is { Prior: ImagePrior.Auto, Quick: false, Weight: null, Curvature: null };

    /// <param name="earlierNoise">The noise of an earlier frame, to be used in place of this one's.</param>
    /// <param name="earlier">Its whole model, likewise.</param>
    public FrameModel Choose(NoiseProfile[]? earlierNoise, ChannelModel? earlier)
    {
        var noiseFindings = new List<Finding>();
        var estimates = scene.Frames
            .Select((_, view) => ChannelNoise.Of(scene, channel, view, options, noiseFindings)).ToArray();
        var noise = earlierNoise ?? [.. estimates.Select(each => each.Noise)];
        findings.AddRange(earlierNoise is null ? noiseFindings : []);

        // Stars test a PSF better than the spectrum does, which mistakes their sharp cores for a wrong blur.
        bool isPoints =
            earlier is null ? PointChoice.Suits(scene, channel, noise, options) : earlier.Prior == ImagePrior.Points;
        if (isPoints && scene.Frames.All(
            frame => frame.Stars.ContainsKey(channel) && StarInspection.Objection(frame, channel) is null))
        {
            return PointChoice.Model(scene, channel, noise, earlier, options, findings);
        }

        var patches = Patches(noise);
        var guess = ImagePatches.FirstGuess(patches, options) with
        {
            // With an explicit noise model, the prior keeps one weight over the whole image.
            FollowsNoise = options.NoiseModel == NoiseModel.Auto,
        };

        int[] doubted = TestBlur([.. estimates.Select(each => each.Evidence)], patches, guess);
        if (doubted.Length > 0)
        {
            var cautious = new ChannelModel(noise, guess with { Weight = DoubtedWeight * noise[0].Deviation });
            return new(cautious, earlier) { DoubtedViews = doubted };
        }

        if (isPoints)
        {
            return PointChoice.Model(scene, channel, noise, earlier, options, findings);
        }

        var model = earlier ?? WithoutRipples(ChoosePrior(noise, patches, guess), patches);
        return new(model, scene.IsConstant(channel) ? earlier : model);
    }

    private Measurement[][] Patches(NoiseProfile[] noise) =>
        [.. ImagePatches.Choose(scene, channel).Select(patch => Measurement.Cut(scene, channel, patch, noise))];

    /// <summary>The model, or if its result would have ripples, one that allows for errors of the PSF.</summary>
    private ChannelModel WithoutRipples(ChannelModel model, Measurement[][] patches)
    {
        var recover = Recover(PilotTrialTolerance, options.Threads, mayBound: false);
        double BelowBlack() => RippleCheck.BelowBlack(patches, model, recover);
        bool mayChange = options is { Weight: null, Noise: null, NoiseModel: not NoiseModel.Poisson }
            && options.Takes(AutomaticSteps.BlurError);
        if (!mayChange || scene.BlurSize == 1 || !scene.IsNonnegative || BelowBlack() < RippleCheck.Rippled
            || PointSources.Dominate(patches.Select(views => views[0]), patches[0][0].Noise.Deviation))
        {
            return model;
        }

        // The risk estimate trusts the PSF, so the weight comes from the first guess.
        foreach (double error in PsfErrors)
        {
            NoiseProfile[] noise = [.. model.Noise.Select(each => each with { PsfError = error })];
            patches = Patches(noise);
            var prior = ImagePatches.FirstGuess(patches, options);
            prior = prior with { Weight = Math.Max(RoughWeight * prior.Weight, model.Regularization.Weight) };
            model = new(noise, prior)
            {
                Nonlocal = model.Nonlocal is null ? null : NonlocalModel.Of(scene, patches, prior),
            };
            if (BelowBlack() < RippleCheck.Calm)
            {
                break;
            }
        }

        const string Remedy = "Give a better PSF; `Skip = BlurError` trusts this one.";
        findings.Add(new(
            "Blur",
            $"The PSF{scene.Name(channel)} would leave ripples, so strong edges were sharpened less. {Remedy}",
            isWarning: true));
        return model;
    }

    /// <summary>Warns of each PSF that is probably wrong, and returns the views that must be deblurred less.</summary>
    private int[] TestBlur(BlurEvidence?[] evidence, Measurement[][] patches, Regularization guess)
    {
        // A weight that is given keeps its meaning.
        bool holdsBack = options.Weight is null;
        var doubted = new List<int>();
        for (int view = 0; view < evidence.Length && options.Takes(AutomaticSteps.BlurCheck); view++)
        {
            string name = scene.Name(channel, view);
            string? sign = StarInspection.Objection(scene.Frames[view], channel) is { } width ? width
                : evidence[view] is { } spectrum && BlurCheck.FromSpectrum(spectrum) is { } excess
                    ? excess + name
                : BlurCheck.FitsBetterTurned(patches[^1][view], guess, Recover(TrialTolerance, options.Threads))
                    ? $"The PSF{name} fits better when turned by 180°"
                : null;
            if (sign is not null)
            {
                findings.Add(BlurCheck.Warning(sign, holdsBack));
                doubted.Add(view);
            }
        }

        return holdsBack ? [.. doubted] : [];
    }

    private ChannelModel ChoosePrior(NoiseProfile[] noise, Measurement[][] patches, Regularization guess)
    {
        string? objection = IsPriorOpen ? ObjectionToNonlocal(noise) : null;
        bool isNonlocal = options.Prior == ImagePrior.Nonlocal || (IsPriorOpen && objection is null);

        // Several patches are solved side by side, each on one thread.
        int? threads = patches.Length > 1 ? 1 : options.Threads;
        var recover = Recover(isNonlocal ? PilotTrialTolerance : TrialTolerance, threads);
        bool seeksCurvature = options is { LocalPrior: ImagePrior.SecondOrderTV, Curvature: null };
        var found = guess;
        if (options.Weight is null || seeksCurvature)
        {
            RiskEstimate[] risks = [.. patches.Select(patch => new RiskEstimate(patch, Risk, recover))];
            found = new WeightSearch(risks, options, cancellation) { SeeksCurvature = seeksCurvature }.Run(guess);
        }

        found = options.Weight is { } given ? found with { Weight = given } : found;
        objection ??= IsPriorOpen && scene.BlurSize > 1 && found.Weight < LeastUsualWeight * guess.Weight
            ? "has detail that cannot be told from noise, which that prior could turn into texture"
            : null;
        if (objection is not null)
        {
            findings.Add(new("Prior", $"The nonlocal prior is left out: the scene{scene.Name(channel)} {objection}."));
        }

        return new(noise, found)
        {
            Nonlocal = isNonlocal && objection is null ? NonlocalModel.Of(scene, patches, found) : null,
        };
    }

    private string? ObjectionToNonlocal(NoiseProfile[] noise)
    {
        var (least, most) = scene.Frames[0].Extremes(channel);
        var samples = Region.Samples(scene.Shape).Select(part => Measurement.Cut(scene, channel, part, noise)[0]);
        return PointSources.Dominate(samples, noise[0].Deviation)
                ? "is mostly points of light, whose flux that prior could change"
            : most - least > MostNonlocalRange * noise.Min(each => each.Deviation)
                ? "spans over a million times its noise, which is too much for that prior's single precision"
            : null;
    }

    private Func<Measurement[], Recovery> Recover(double tolerance, int? threads, bool mayBound = true)
    {
        var solver = new SolverOptions { Tolerance = tolerance, MaxIterations = TrialIterations, Threads = threads };

        // Neither colours nor whitened values have a lower bound.
        bool isBounded = mayBound && scene.IsNonnegative && !scene.IsColor;
        return views => new(
            views, options.LocalPrior, new(solver) { IsBounded = isBounded && !views[0].IsWhitened }, cancellation);
    }
}
