using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Σ_k misfit(H_k x, y_k) over the views k of one channel of one tile, in two or three dimensions. Only observed pixels
/// count. Every misfit is scaled to ½r² for a small residual r at the first view's noise, so that the weight of a prior
/// means the same beside all of them.
/// </summary>
internal sealed class DataTerms(PaddedGrid grid, Measurement[] views)
{
    /// <summary>Where Huber's misfit turns linear, in deviations: beyond 99.7% of Gaussian noise.</summary>
    private const double HuberKnee = 3;

    /// <summary>
    /// A view whose PSF is in doubt gets a second term, μ/2·‖x − y‖², as if it were sharp. The gain of the restoration,
    /// (h + μ)/(h² + μ) where the blur passes h, is then at most 1.44.
    /// </summary>
    private const double DoubtWeight = 0.4;

    /// <summary>The terms as a problem, with x ≥ 0 if that is asked for, to which any prior can be added.</summary>
    public Problem ToProblem(bool isNonnegative, int[] doubtedViews)
    {
        var problem = isNonnegative ? new Problem(grid.Shape, Box.Nonnegative) : new Problem(grid.Shape);
        foreach (var (k, view) in views.Index())
        {
            var blur = grid.Blur(k);
            var terms = view.Noise.IsCounts ? Counts(view, blur) : [(Squares(view, blur, Weight(view)), blur)];
            foreach (var (misfit, map) in terms)
            {
                problem = problem.Add(misfit, map);
            }

            if (doubtedViews.Contains(k))
            {
                problem = problem.Add(Squares(view, null, DoubtWeight * Weight(view)));
            }
        }

        return problem;
    }

    /// <summary>
    /// Weighted squares with the gradient of the terms at x, as in iteratively reweighted least squares: counts take
    /// the variance of the fit, Huber's misfit is reweighted, and a saturated pixel takes the fit if that is above it.
    /// </summary>
    public IEnumerable<WeightedSquares> Linearize(NdArray x)
    {
        foreach (var (k, view) in views.Index())
        {
            var blur = grid.Blur(k);
            NdArray target = grid.Pad(view.Data), precision = Precision(view, view.IsKnown);
            if (view.Saturated is not null || view.Noise.IsCounts || IsRobust(view, blur))
            {
                NdArray fit = blur?.Apply(x) ?? x, saturated = grid.Pad(view.Saturated ?? new(view.Data.Shape));
                double knee = IsRobust(view, blur) ? HuberKnee * view.Noise.Deviation : double.PositiveInfinity;
                for (int i = 0; i < fit.Length; i++)
                {
                    target[i] = saturated[i] > 0 ? Math.Max(target[i], fit[i]) : target[i];
                    precision[i] = view.Noise.IsCounts && precision[i] > 0
                        ? 1 / view.Noise.Law!.At(fit[i])
                        : precision[i] * Math.Min(1, knee / Math.Abs(target[i] - fit[i]));
                }
            }

            yield return new(blur ?? (LinearOperator)new Identity(x.Shape), target, Weight(view) * precision)
            {
                HasHoles = view.Known is not null,
            };
        }
    }

    private static bool IsRobust(View view, Convolution? blur) =>
        view is { HasOutliers: true, Variance: null } && blur is not null;

    /// <summary>Views count by their inverse noise variances.</summary>
    private double Weight(Measurement view) => Math.Pow(views[0].Noise.Deviation / view.Noise.Deviation, 2);

    /// <summary>The inverse relative variance at the pixels that count, and 0 at all others.</summary>
    private NdArray Precision(View view, Func<int, bool> counts) =>
        grid.Tabulate(i => counts(i) ? 1 / view.RelativeVariance(i) : 0);

    /// <summary>What each pixel allows: its value, or anything above it if it is saturated.</summary>
    public static ConvexSet Allowed(View view, PaddedGrid grid)
    {
        var data = grid.Pad(view.Data).Freeze();
        if (view.Saturated is null)
        {
            return new Singleton(data);
        }

        var upper = grid.Pad(view.Saturated);
        for (int i = 0; i < upper.Length; i++)
        {
            upper[i] = upper[i] > 0 ? double.PositiveInfinity : data[i];
        }

        return new Box(data, upper.Freeze());
    }

    private Penalty Squares(Measurement view, Convolution? blur, double weight)
    {
        var profile = IsRobust(view, blur) ? Profile.Huber(HuberKnee * view.Noise.Deviation) : Profile.HalfSquare;
        return new(profile, Allowed(view, grid), Grouping.Element, weight, Precision(view, view.IsKnown).Freeze());
    }

    /// <summary>
    /// The Poisson likelihood, (level − offset)·KL(y − offset, u − offset), which near the level is ½(u − y)².
    /// </summary>
    private IEnumerable<(ConvexFunction Misfit, LinearOperator? Map)> Counts(Measurement view, Convolution? blur)
    {
        var (level, offset, _) = (PhotonLaw)view.Noise.Law!;
        double weight = Weight(view);
        var mask = Diagonal.Mask(Precision(view, view.IsMeasured));
        NdArray pedestal = mask.Apply(NdArray.Filled(grid.Shape, offset));
        var counts = mask.Apply(grid.Pad(view.Data)) - pedestal;
        TensorPrimitives.Max(counts.AsSpan(), 0, counts.AsSpan());
        var divergence = new KullbackLeibler(counts, weight * (level - offset));
        yield return (offset == 0 ? divergence : divergence.Translated(pedestal), blur is null ? mask : mask * blur);
        if (view.Saturated is not null)
        {
            var precision = Precision(view, i => view.IsKnown(i) && !view.IsMeasured(i));
            yield return (new Penalty(Profile.HalfSquare, Allowed(view, grid), Grouping.Element, weight, precision),
                blur);
        }
    }
}
