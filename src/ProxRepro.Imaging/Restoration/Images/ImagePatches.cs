namespace ProxRepro.Imaging;

/// <summary>
/// The patches of an image on which the weight is sought, and the weight that the search starts from.
/// </summary>
internal static class ImagePatches
{
    /// <summary>
    /// Four patches keep a few cores busy, and cover a fifth of a 512² image. With its margins, a patch of this side
    /// about fills a transform of 128².
    /// </summary>
    private const int Count = 4, Side = 112;

    /// <summary>A patch is at least this many times as wide as the PSF, so that its margin does not dominate.</summary>
    private const int LeastPsfWidths = 4;

    /// <summary>The most places that are ranked by detail, so that a large image costs no more.</summary>
    private const int MostCandidates = 200;

    /// <summary>
    /// The first weight is factor·σ·(σ/detail)^a·‖PSF‖^b for noise σ: a power law fitted to the best weights for a
    /// range of photographs, blurs and noise levels.
    /// </summary>
    private const double WeightFactor = 1.1, NoisePower = 0.68, SharpnessPower = 1.15;

    /// <summary>
    /// Huber's prior is quadratic below this share of the typical gradient, so in shading but not at edges.
    /// </summary>
    private const double KneeShare = 0.2;

    /// <summary>Patches at evenly spaced ranks of detail, the least first; a small image is its own patch.</summary>
    public static Region[] Choose(Scene scene, int channel)
    {
        var shape = scene.Shape;
        int side = Math.Max(Side, LeastPsfWidths * scene.BlurSize);
        if (shape.PlaneLength <= (Count + 1.0) * side * side)
        {
            return [Region.Of(shape)];
        }

        var ranked = Region.Tiles(shape, Math.Max(side, (int)Math.Sqrt(shape.PlaneLength / MostCandidates)))
            .Select(tile => tile.Resized(side, side, shape))
            .Select(region => (Region: region, Patch: scene.Cut(channel, 0, region)))
            .Select(each => (each.Region, Detail: each.Patch.Detail() * each.Patch.KnownCount))
            .OrderBy(each => each.Detail)
            .ToList();

        // Patches without detail are clipped or missing, and would tell nothing.
        ranked = ranked[^1].Detail > 0 ? ranked.FindAll(each => each.Detail > 0) : ranked;
        return [.. Enumerable.Range(0, Count).Select(i => ranked[((2 * i) + 1) * ranked.Count / (2 * Count)].Region)];
    }

    public static Regularization FirstGuess(Measurement[][] patches, RestorationOptions options)
    {
        var views = patches[0];
        double noise = views[0].Noise.Total;

        // A blank image has no detail, and would get an infinite weight.
        double detail = Math.Max(View.Detail(patches), noise / 2);
        double sharpness = Math.Sqrt(views.Sum(view => Math.Pow(view.Psf.Norm() * noise / view.Noise.Total, 2)));
        double weight =
            WeightFactor * noise * Math.Pow(noise / detail, NoisePower) * Math.Pow(sharpness, SharpnessPower);
        var even = new Regularization(options.LocalPrior, weight, Regularization.EvenBlend, KneeShare * detail);
        return even.WithCurvature(
            options.LocalPrior == ImagePrior.SecondOrderTV ? options.Curvature ?? WeightSearch.FirstCurvature : 0);
    }
}
