namespace ProxRepro.Imaging;

/// <summary>Finds the regularization whose estimated risk is least on some patches of an image or a volume.</summary>
/// <param name="estimates">One for each patch.</param>
/// <param name="options">The threads and the progress.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class WeightSearch(
    RiskEstimate[] estimates, RestorationOptions options, CancellationToken cancellation)
{
    /// <summary>
    /// The weight stays within 16 times its first guess. Beyond that the estimate is not to be trusted.
    /// </summary>
    private const int MostDoublings = 4;

    /// <summary>
    /// The curvature is sought within a step of the first guess, from 0.19 to 0.97, so the prior always has both parts.
    /// </summary>
    public const double FirstCurvature = 0.58, CurvatureStep = 0.39;

    /// <summary>A bracket of the least risk takes three or four trials, which sets the pace of the progress.</summary>
    private const double TypicalTrials = 4;

    private readonly Dictionary<Regularization, double> risks = [];

    /// <summary>Whether the curvature is sought too, from <see cref="FirstCurvature"/>.</summary>
    public bool SeeksCurvature { get; init; }

    /// <summary>
    /// Doubles or halves the weight of each guess while the risk falls. The best of these is refined by parabolic
    /// interpolation.
    /// </summary>
    public Regularization Run(params Regularization[] guesses)
    {
        var (guess, best) = guesses.Select(each => (Guess: each, Doublings: Descend(each)))
            .MinBy(each => Risk(Trial(each.Guess, each.Doublings)));
        double between = Math.Abs(best) < MostDoublings ? Vertex(step => Risk(Trial(guess, best + step))) : 0;
        return Trial(guess, best + between, SeeksCurvature ? Vertex(step => Risk(Trial(guess, best, step))) : 0);
    }

    private static Regularization Trial(Regularization guess, double doublings, double curvatureSteps = 0) =>
        (guess with { Weight = guess.Weight * Math.Pow(2, doublings) })
            .WithCurvature(guess.Curvature + (curvatureSteps * CurvatureStep));

    /// <summary>Where in [−1, 1] the parabola through the values at −1, 0 and 1 is least.</summary>
    private static double Vertex(Func<int, double> value)
    {
        double below = value(-1), above = value(1), bend = below + above - (2 * value(0));
        return bend > 0 ? Math.Clamp((below - above) / (2 * bend), -1, 1) : Math.Sign(below - above);
    }

    /// <summary>The whole number of doublings with the least risk.</summary>
    private int Descend(Regularization guess)
    {
        double RiskAfter(int doublings) => Risk(Trial(guess, doublings));
        int best = 0, direction = RiskAfter(1) < RiskAfter(0) ? 1 : -1;
        while (Math.Abs(best) < MostDoublings && RiskAfter(best + direction) < RiskAfter(best))
        {
            best += direction;
        }

        return best;
    }

    private double Risk(Regularization trial)
    {
        if (!risks.TryGetValue(trial, out double risk))
        {
            options.Progress?.Invoke(1 - Math.Exp(-risks.Count / TypicalTrials));
            var parts = new double[estimates.Length];
            Workers.For(parts.Length, options.Threads, k => parts[k] = estimates[k].At(trial), cancellation);
            risk = parts.Sum();
            risks[trial] = double.IsFinite(risk) ? risk : throw new ArgumentException(
                "The error of a trial overflowed. Check `Noise` against the values, or rescale them.");
        }

        return risk;
    }
}
