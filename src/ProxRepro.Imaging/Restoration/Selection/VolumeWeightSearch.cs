using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// Picks the regularization whose estimated error is least on a patch of a volume that is rich in detail.
/// </summary>
internal static class VolumeWeightSearch
{
    private const int PatchDepth = 24, PatchSide = 72;

    /// <summary>The most places along an axis at which a patch is considered.</summary>
    private const int MostPlaces = 6;

    private const int TypicalTrials = 4;

    /// <summary>The planes of a stack without calibration are tried as one and as three pixels apart.</summary>
    private static readonly double[][] UsualSpacings = [[3, 1, 1], [1, 1, 1]];

    /// <param name="volume">The data.</param>
    /// <param name="noise">Its noise.</param>
    /// <param name="voxel">The sizes of a voxel in any one unit, as far as they are known.</param>
    /// <param name="tile">The largest patch that memory allows.</param>
    /// <param name="options">What is given. With a weight, only the spacing is still sought.</param>
    /// <param name="token">Ends the search.</param>
    public static Regularization Run(
        InspectedVolume volume,
        NoiseProfile noise,
        double?[] voxel,
        Voxel tile,
        RestorationOptions options,
        CancellationToken token)
    {
        double[][] spacings =
            voxel is [{ } depth, { } height, { } width] ? [[depth / width, height / width, 1]] : UsualSpacings;
        double sharpness = volume.Psf.Norm();
        var guess = new Regularization(
            options.LocalPrior,
            noise.Deviation * Math.Pow(sharpness, 1.3),
            options.LocalPrior == ImagePrior.SecondOrderTV ? options.Curvature ?? 1 : 0,
            Knee: 2 * noise.Deviation)
        { Spacing = spacings[0], FollowsNoise = true };
        if (options.Weight is not null && spacings.Length == 1)
        {
            return guess;
        }

        Voxel size = new(
            Math.Min(tile.Slice, PatchDepth), Math.Min(tile.Row, PatchSide), Math.Min(tile.Column, PatchSide));
        var estimate = new VolumeRisk(new(volume, noise, size, options), Patch(volume, size), sharpness * sharpness);
        var risks = new Dictionary<Regularization, double>();
        double Risk(Regularization trial)
        {
            if (!risks.TryGetValue(trial, out double risk))
            {
                options.Progress?.Invoke(1 - Math.Exp(-(double)risks.Count / TypicalTrials));
                risks[trial] = risk = estimate.At(trial, token);
            }

            return risk;
        }

        return spacings.Select(spacing =>
        {
            Regularization Trial(double doublings) =>
                guess with { Weight = guess.Weight * Math.Pow(2, doublings), Spacing = spacing };
            var (best, doublings) = WeightSearch.Descend(each => Risk(Trial(each)));
            return (Risk: Risk(Trial(best)), Prior: Trial(doublings));
        }).MinBy(each => each.Risk).Prior;
    }

    private static Cuboid Patch(InspectedVolume volume, Voxel size)
    {
        static IEnumerable<int> Starts(int total, int length)
        {
            int count = Math.Min(((total - 1) / length) + 1, MostPlaces);
            return Enumerable.Range(0, count).Select(k => (total - length) * ((2 * k) + 1) / (2 * count));
        }

        double Detail(Cuboid place) => Enumerable.Range(0, 3)
            .Select(k => volume.Cut(place.First + (((2 * k) + 1) * place.Planes / 6), place.Face))
            .Sum(view => view.Detail() * (view.Known?.Sum() ?? view.Data.Length));
        var ranked = (
            from plane in Starts(volume.Size.Slice, size.Slice)
            from row in Starts(volume.Size.Row, size.Row)
            from column in Starts(volume.Size.Column, size.Column)
            let place = Cuboid.At(new(plane, row, column), size)
            let detail = Detail(place)
            orderby detail
            select (Place: place, Energy: detail * detail)).ToList();

        // Half of all detail above the least lies in richer patches, so a wide blank background has no say.
        double[] energies = [.. ranked.Select(each => each.Energy - ranked[0].Energy)];
        double sum = 0, half = energies.Sum() / 2;
        return ranked[Math.Max(Array.FindIndex(energies, energy => (sum += energy) >= half), 0)].Place;
    }
}
