using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>
/// Replaces pixel (i, j) by the mean of the pixels within 3σ(i, j) of it, with weights exp(−d²/2σ²) that are normalised
/// over the part of that disc inside the image. Its norm can exceed 1.
/// </summary>
/// <param name="sigma">The deviation at each pixel, 0 or more; its shape is the image's.</param>
public sealed class SpaceVaryingBlur(NdArray sigma) : SparseOperator(
    sigma.Shape,
    sigma.Shape,
    SparseMatrix.FromEntries(sigma.Length, sigma.Length, Entries(Require.FiniteCopy(sigma, "The array of deviations"))),
    isRadial: true)
{
    /// <summary>Its rows are averages, so all have about one length.</summary>
    internal override bool HasEntries => false;

    private static IEnumerable<(int Row, int Column, double Value)> Entries(NdArray sigma)
    {
        var (rows, columns) = (sigma.Shape.Rows, sigma.Shape.Columns);
        var weights = new List<(int Pixel, double Weight)>();
        for (int pixel = 0; pixel < sigma.Length; pixel++)
        {
            double s = Require.Nonnegative(sigma[pixel], "A deviation");
            var (i, j, reach) = (pixel / columns % rows, pixel % columns, (int)Math.Min(3 * s, rows + columns));
            weights.Clear();
            for (int down = Math.Max(-reach, -i); down <= Math.Min(reach, rows - 1 - i); down++)
            {
                for (int across = Math.Max(-reach, -j); across <= Math.Min(reach, columns - 1 - j); across++)
                {
                    double squared = (down * down) + (across * across);
                    if (squared <= 9 * s * s)
                    {
                        double weight = squared == 0 ? 1 : Math.Exp(-squared / (2 * s * s));
                        weights.Add((pixel + (down * columns) + across, weight));
                    }
                }
            }

            double total = weights.Sum(entry => entry.Weight);
            foreach (var (source, weight) in weights)
            {
                yield return (pixel, source, weight / total);
            }
        }
    }
}
