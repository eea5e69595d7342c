namespace ProxRepro.Imaging;

/// <summary>Measures the noise of a volume, on parts of planes from top to bottom.</summary>
internal static class VolumeNoise
{
    /// <summary>The sample is bounded, so that a large volume costs no more.</summary>
    private const int MostPlanes = 24, MostVoxels = 1_000_000;

    /// <summary>The noise. Its deviation is never 0.</summary>
    public static NoiseProfile Of(InspectedVolume volume, RestorationOptions options, List<Finding> findings)
    {
        var (depth, rows, columns) = volume.Size;
        int planes = Math.Min(depth, MostPlanes);
        Region[] regions = [.. Region.Samples(new Shape(rows, columns))];
        int skip = Math.Max(regions.Sum(region => region.Rows * region.Columns) * planes / MostVoxels, 1);
        View[] samples =
        [
            .. from k in Enumerable.Range(0, planes)
               from part in regions.Index()
               where (k + part.Index) % skip == 0
               select volume.Cut(((2 * k) + 1) * depth / (2 * planes), part.Item),
        ];
        var (law, white, _) = NoiseEstimate.Of(samples, options.NoiseModel, volume.Mean, options.Offset);
        var noise = new NoiseProfile(options.Noise ?? Math.Sqrt(white)) { Law = law };
        findings.AddRange(noise.Describe("", 1));
        return noise;
    }
}
