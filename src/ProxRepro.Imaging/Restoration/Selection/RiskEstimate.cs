using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// Stein's unbiased risk estimate (SURE; Stein, 1981) on one patch of an image or a volume. Up to a constant, it
/// estimates the error ‖G H (x̂ − x)‖² of a restoration x̂ without knowing x, where G = H*/(H*H + damping) undoes the
/// blur H as far as is stable. The estimate is ‖G (H x̂ − y)‖² + 2 ⟨G b, G H dx̂⟩. Here dx̂ is the response of x̂ to
/// one random perturbation b of the data with the noise's covariance (Monte Carlo SURE; Ramani, Blu and Unser, 2008).
/// </summary>
internal sealed class RiskEstimate
{
    /// <summary>
    /// The size of the perturbation, in deviations of the noise: small enough for a nearly linear response, and large
    /// enough to stand out from the error of a short solve.
    /// </summary>
    private const double ProbeSize = 0.3;

    /// <summary>
    /// The radius of the filter that gives the perturbation the noise's spectrum, which 8×8 blocks measure.
    /// </summary>
    private const int SpectrumRadius = 7;

    private readonly Measurement[] views;
    private readonly RiskSettings settings;
    private readonly Recovery plain, perturbed;

    /// <summary>G*G b for each view.</summary>
    private readonly NdArray[] probes;

    public RiskEstimate(Measurement[] views, RiskSettings settings, Func<Measurement[], Recovery> recover)
    {
        (this.views, this.settings) = (views, settings);
        NdArray[] changes = [.. views.Select(Perturbation)];
        plain = recover(views);
        perturbed = recover([.. views.Zip(changes, (view, change) => view with { Data = view.Data + change })]);
        probes = [.. changes.Select((change, k) => Deblurred(k, Weighted(k, change)))];
    }

    public double At(Regularization regularization)
    {
        if (settings.ColdIterations is not null)
        {
            plain.Reset();
            perturbed.Reset();
        }

        // The response must be that of one and the same computation, so both take the same number of iterations.
        perturbed.Solve(regularization, plain.Solve(regularization, settings.ColdIterations).Iterations);
        double risk = 0;
        foreach (var (k, view) in views.Index())
        {
            var fit = plain.Predict(k);
            NdArray misfit = Weighted(k, fit - view.Data), response = Weighted(k, perturbed.Predict(k) - fit);
            risk += (misfit.Dot(Deblurred(k, misfit)) + (2 / (ProbeSize * ProbeSize) * probes[k].Dot(response)))
                / (view.Noise.Total * view.Noise.Total);
        }

        return risk;
    }

    /// <summary>Random signs, with the noise's spectrum and variance.</summary>
    private static NdArray Perturbation(Measurement view, int seed)
    {
        var change = new SeededRandom(seed).Uniform(view.Data.Shape);
        foreach (ref double coin in change.AsSpan())
        {
            coin = coin < 0.5 ? -ProbeSize : ProbeSize;
        }

        var noise = view.Noise;
        if (noise.Disturbance is { } spectrum)
        {
            change = new Convolution(spectrum.Filter(Math.Sqrt, SpectrumRadius), change.Shape).Apply(change);
        }

        // The variance comes from a pixel's own value, as in the Poisson form of SURE. That from its neighbours would
        // be too low just where the data term trusts a lone photon most.
        double least = noise is { IsCounts: true, Law: PhotonLaw law } ? law.Offset : double.NegativeInfinity;
        for (int i = 0; i < change.Length; i++)
        {
            double value = view.Data[i];
            double variance = view.FollowsOwnValue ? noise.Law!.Unbiased(value) : view.RelativeVariance(i);
            double deviation = noise.Deviation * Math.Sqrt(variance);
            change[i] = view.IsMeasured(i) ? Math.Max(deviation * change[i], Math.Min(least - value, 0)) : 0;
        }

        return change;
    }

    /// <summary>
    /// Errors with their weights, on the padded grid. They are 0 where nothing was measured, and a noisy part must not
    /// decide for the rest.
    /// </summary>
    private NdArray Weighted(int view, NdArray errors)
    {
        var seen = views[view];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] *= !seen.IsMeasured(i) ? 0
                : seen.HasNoisyPart ? 1 / Math.Sqrt(Math.Max(seen.RelativeVariance(i), 1))
                : settings.FavorsDarkParts ? 1 / Math.Sqrt(Math.Sqrt(seen.RelativeVariance(i)))
                : 1;
        }

        return plain.Grid.Pad(errors);
    }

    /// <summary>G*G times an array.</summary>
    private NdArray Deblurred(int view, NdArray values) => plain.Grid.Blur(view) is not { } blur
        ? values * Math.Pow(1 + settings.Damping, -2)
        : Graph.Evaluate(values, x =>
        {
            var gain = blur.GramSymbol(x.Graph);
            var inverse = gain.Plus(settings.Damping).Map(default(Reciprocal));
            return x.Spectrum().Times(gain.Times(inverse).Times(inverse)).Image();
        });
}
