using System.Numerics;

namespace ProxRepro.Imaging;

/// <summary>
/// Stein's unbiased estimate, up to a constant, of a restoration's error ‖G H (x̂ − x)‖² on one patch, where G undoes
/// the blur H as far as is stable. It is ‖G (H x̂ − y)‖² + 2 ⟨G b, G H dx̂⟩, where dx̂ is how x̂ responds to a random
/// change b of the data that has the noise's variance.
/// </summary>
internal sealed class RiskEstimate
{
    private const double Nudge = 0.3;
    private const double InverseDamping = 0.03;

    private readonly View[] views;
    private readonly Complex[][] probes;
    private readonly double[][] inverseGains;
    private readonly Recovery plain, perturbed;

    public RiskEstimate(View[] views, Func<View[], Recovery> recover)
    {
        this.views = views;
        View[] nudged = [.. views.Select(Nudged)];
        probes = [.. views.Zip(nudged, (view, other) => Spectrum.Of(other.Data - view.Data))];
        inverseGains = [.. views.Select(view => Array.ConvertAll(
            Spectrum.Gain(view.Psf, view.Data.Shape), gain => gain / Math.Pow(gain + InverseDamping, 2)))];
        (plain, perturbed) = (recover(views), recover(nudged));
    }

    public double At(Regularization regularization)
    {
        // The response is that of one and the same computation.
        perturbed.Solve(regularization, plain.Solve(regularization).Iterations);
        double risk = 0;
        foreach (var (k, view) in views.Index())
        {
            var fit = plain.Predict(k);
            var misfit = Spectrum.Of(Measured(view, fit - view.Data));
            var response = Spectrum.Of(Measured(view, perturbed.Predict(k) - fit));
            for (int i = 1; i < misfit.Length; i++)
            {
                var term = (misfit[i] * Complex.Conjugate(misfit[i]))
                    + (2 / (Nudge * Nudge) * response[i] * Complex.Conjugate(probes[k][i]));

                // The first column has no mirror image in the other half of the spectrum.
                double copies = i % ((fit.Shape.Columns / 2) + 1) == 0 ? 1 : 2;
                risk += copies * inverseGains[k][i] * term.Real / (view.Noise.Total * view.Noise.Total);
            }
        }

        return risk;
    }

    private static NdArray Measured(View view, NdArray change)
    {
        for (int i = 0; (view.Known ?? view.Saturated) is not null && i < change.Length; i++)
        {
            change[i] = view.IsMeasured(i) ? change[i] : 0;
        }

        return change;
    }

    private static View Nudged(View view, int seed)
    {
        NdArray data = view.Data.Clone(), coins = new SeededRandom(seed).Uniform(data.Shape);
        foreach (ref double coin in coins.AsSpan())
        {
            coin = coin < 0.5 ? -1 : 1;
        }

        if (view.Noise.Disturbance is { } spectrum)
        {
            coins = new Convolution(spectrum.Filter(Math.Sqrt, radius: 7), data.Shape).Apply(coins);
        }

        double least = view.Noise.IsCounts ? view.Noise.Law!.Offset : double.NegativeInfinity;
        for (int i = 0; i < data.Length; i++)
        {
            double change = Nudge * view.Noise.Deviation * Math.Sqrt(view.RelativeVariance(i)) * coins[i];
            data[i] += view.IsMeasured(i) ? Math.Max(change, Math.Min(least - data[i], 0)) : 0;
        }

        return view with { Data = data };
    }
}
