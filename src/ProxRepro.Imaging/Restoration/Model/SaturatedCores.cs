namespace ProxRepro.Imaging;

/// <summary>
/// A first guess at saturated stars. From the flat core alone, a deconvolution would find a disc of too little flux,
/// and leave the star's wings in the sky.
/// </summary>
internal static class SaturatedCores
{
    /// <summary>Below this share of its peak, a PSF holds only rounding errors.</summary>
    private const double LeastHeight = 1e-9;

    /// <summary>
    /// A restored star at the centroid of each connected core, with the flux that saturates just so many pixels.
    /// </summary>
    /// <param name="light">The values above the sky.</param>
    /// <param name="saturated">1 at the saturated pixels, of which none may lie at the edge.</param>
    /// <param name="psf">The image of a point.</param>
    /// <param name="sourceVariance">That by which the other stars are wider than the PSF, as these then are.</param>
    public static NdArray Points(NdArray light, NdArray saturated, NdArray psf, double sourceVariance)
    {
        var source = sourceVariance > 0 ? PointSpread.Gaussian(Math.Sqrt(sourceVariance)) : NdArray.Vector(1);
        int margin = source.Shape.Rows / 2;
        var framed = new Region(-margin, -margin, psf.Shape.Rows + (2 * margin), psf.Shape.Columns + (2 * margin));
        var star = new Convolution(source, new Shape(framed.Rows, framed.Columns)).Apply(framed.Cut(psf));
        double[] falling = [.. star.ToArray().OrderDescending().Take(psf.Length)];
        double variance = Math.Max(sourceVariance, TargetPsf.UsualVariance);
        var (points, columns) = (new NdArray(light.Shape), light.Shape.Columns);

        // A core of n pixels ends at the PSF's n-th highest value. One that fills half the PSF's frame is no star.
        foreach (var core in Cores(saturated)
            .Where(core => core.Count < falling.Length / 2 && falling[core.Count] > LeastHeight * falling[0]))
        {
            double flux = Math.Max(core.Average(i => light[i]), 0) / falling[core.Count];
            foreach (var (row, down) in Shares(core.Average(i => i / columns), variance, light.Shape.Rows))
            {
                foreach (var (column, across) in Shares(core.Average(i => i % columns), variance, columns))
                {
                    points[row, column] += flux * down * across;
                }
            }
        }

        return points;
    }

    /// <summary>A Gaussian along one axis, out to four deviations, with a sum of 1.</summary>
    private static IEnumerable<(int Index, double Share)> Shares(double centre, double variance, int length)
    {
        int radius = (int)Math.Ceiling(4 * Math.Sqrt(variance));
        int[] near = [.. Enumerable.Range((int)Math.Round(centre) - radius, (2 * radius) + 1)
            .Where(index => index >= 0 && index < length)];
        double Height(int index) => Math.Exp(-Math.Pow(index - centre, 2) / (2 * variance));
        double sum = near.Sum(Height);
        return near.Select(index => (index, Height(index) / sum));
    }

    private static IEnumerable<List<int>> Cores(NdArray saturated)
    {
        var left = saturated.Clone();
        int[] steps = [-1, 1, -left.Shape.Columns, left.Shape.Columns];
        for (int start = 0; start < left.Length; start++)
        {
            if (left[start] > 0)
            {
                List<int> core = [start];
                left[start] = 0;
                for (int n = 0; n < core.Count; n++)
                {
                    foreach (int next in steps.Select(step => core[n] + step).Where(next => left[next] > 0))
                    {
                        left[next] = 0;
                        core.Add(next);
                    }
                }

                yield return core;
            }
        }
    }
}
