namespace ProxRepro.Imaging;

/// <summary>
/// A first guess at saturated stars. From the flat core alone, a deconvolution would find a disc of too little flux,
/// and leave the star's wings in the sky.
/// </summary>
internal static class SaturatedCores
{
    /// <summary>
    /// A point at the centroid of each connected core, with the flux that saturates just so many pixels.
    /// </summary>
    /// <param name="light">The values above the sky.</param>
    /// <param name="saturated">1 at the saturated pixels, of which none may lie at the edge.</param>
    /// <param name="psf">The image of a point.</param>
    public static NdArray Points(NdArray light, NdArray saturated, NdArray psf)
    {
        double[] falling = [.. psf.ToArray().OrderDescending()];
        var (points, columns) = (new NdArray(light.Shape), light.Shape.Columns);

        // A core of n pixels ends at the PSF's n-th highest value. One that fills half the PSF's frame is no star.
        foreach (var core in Cores(saturated).Where(core => core.Count < falling.Length / 2 && falling[core.Count] > 0))
        {
            double flux = Math.Max(core.Average(i => light[i]), 0) / falling[core.Count];
            var (row, column) = (core.Average(i => i / columns), core.Average(i => i % columns));
            for (int corner = 0; corner < 4; corner++)
            {
                var (r, c) = ((int)row + (corner / 2), (int)column + (corner % 2));
                points[r, c] += flux * (1 - Math.Abs(r - row)) * (1 - Math.Abs(c - column));
            }
        }

        return points;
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
