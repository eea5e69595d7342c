namespace ProxRepro.Imaging;

/// <summary>Picks the regularization whose estimated error on a few typical patches is least.</summary>
internal static class WeightSearch
{
    private const int PatchCount = 4, MostCandidates = 200;
    private const int PatchSide = 112;
    private const int MostDoublings = 4;
    private const double FirstCurvature = 0.58, CurvatureStep = 0.39;

    public static Regularization Run(
        View[][] patches,
        Regularization guess,
        Sky? sky,
        Func<View[], Recovery> recover,
        RestorationOptions options,
        CancellationToken cancellation)
    {
        bool seeksCurvature = options is { LocalPrior: ImagePrior.SecondOrderTV, Curvature: null };
        RiskEstimate[] estimates = [.. patches.Select(patch => new RiskEstimate(patch, recover))];
        var risks = new Dictionary<Regularization, double>();
        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        double Risk(Regularization trial)
        {
            if (!risks.TryGetValue(trial, out double risk))
            {
                options.Progress?.Invoke(0);
                var parts = new double[estimates.Length];
                Parallel.For(0, parts.Length, threads, patch => parts[patch] = estimates[patch].At(trial));
                risks[trial] = risk = parts.Sum();
            }

            return risk;
        }

        // Second derivatives are the larger, so the best weight falls as their share rises.
        Regularization Trial(double doublings, double steps = 0) => guess with
        {
            Weight = guess.Weight * Math.Pow(2, doublings - (steps * CurvatureStep)),
            Curvature = guess.Curvature + (steps * CurvatureStep),
        };

        var (best, doublings) = Descend(steps => Risk(Trial(steps)), mayFall: sky is not { IsDeep: true });
        return Trial(doublings, seeksCurvature ? Least(step => Risk(Trial(best, step))) : 0);
    }

    /// <summary>
    /// The whole number of doublings of the weight with the least risk, and the least between its neighbours.
    /// </summary>
    /// <param name="risk">The risk after a number of doublings; it is asked more than once for each.</param>
    /// <param name="mayFall">False where short solves would mistake ripples for detail, and always favour less.</param>
    public static (int Best, double Doublings) Descend(Func<double, double> risk, bool mayFall = true)
    {
        int best = 0, direction = risk(1) < risk(0) || !mayFall ? 1 : -1;
        while (Math.Abs(best) < MostDoublings && risk(best + direction) < risk(best))
        {
            best += direction;
        }

        return (best, best + (Math.Abs(best) < MostDoublings ? Least(step => risk(best + step)) : 0));
    }

    /// <summary>Patches at evenly spaced ranks of detail, the least first; a small image is its own patch.</summary>
    public static Region[] Patches(Scene scene, int channel)
    {
        var shape = scene.Shape;
        int side = Math.Max(PatchSide, 4 * scene.BlurSize);
        if (shape.PlaneLength <= (PatchCount + 1.0) * side * side)
        {
            return [Region.Of(shape)];
        }

        // Patches without detail are clipped or missing, and would tell nothing.
        var ranked = Region.Tiles(shape, Math.Max(side, (int)Math.Sqrt(shape.PlaneLength / MostCandidates)))
            .Select(tile => tile.Resized(side, side, shape))
            .Select(region => (Region: region, Patch: scene.Cut(channel, 0, region)))
            .Select(each => (each.Region, Detail: each.Patch.Detail() * (each.Patch.Known?.Sum() ?? side * side)))
            .OrderBy(each => each.Detail)
            .ToList();
        ranked = ranked[^1].Detail > 0 ? ranked.FindAll(each => each.Detail > 0) : ranked;
        return [.. Enumerable.Range(0, PatchCount)
            .Select(i => ranked[((2 * i) + 1) * ranked.Count / (2 * PatchCount)].Region)];
    }

    /// <summary>A power law fitted to the best weights for a range of photographs, blurs and noise levels.</summary>
    public static Regularization FirstGuess(View[][] patches, RestorationOptions options)
    {
        var views = patches[0];
        double noise = views[0].Noise.Total;
        double detail = Math.Max(View.Detail(patches), noise / 2);
        double sharpness = Math.Sqrt(views.Sum(view => Math.Pow(view.Psf.Norm() * noise / view.Noise.Total, 2)));
        double curvature = options.LocalPrior == ImagePrior.SecondOrderTV ? options.Curvature ?? FirstCurvature : 0;
        double weight = 1.1 * noise * Math.Pow(noise / detail, 0.68) * Math.Pow(sharpness, 1.15);
        return new(options.LocalPrior, weight * Math.Pow(2, 0.5 - curvature), curvature, Knee: 0.2 * detail);
    }

    /// <summary>Where in [−1, 1] the parabola through the values at −1, 0 and 1 is least.</summary>
    public static double Least(Func<int, double> value)
    {
        double below = value(-1), above = value(1), bend = below + above - (2 * value(0));
        return bend > 0 ? Math.Clamp((below - above) / (2 * bend), -1, 1) : Math.Sign(below - above);
    }
}
