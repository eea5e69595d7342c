namespace ProxRepro.Imaging;

/// <summary>One channel of one observation, or a part of it.</summary>
/// <param name="Data">The values, with a first guess at the missing ones.</param>
/// <param name="Known">1 at the observed pixels and 0 elsewhere, or null if all are observed.</param>
/// <param name="Psf">As <see cref="PointSpread.Normalize"/> returns it.</param>
/// <param name="Noise">The deviation of the noise; for Poisson noise, at <paramref name="Level"/>.</param>
/// <param name="Level">The mean value if the noise is Poisson, and otherwise null.</param>
internal sealed record View(NdArray Data, NdArray? Known, NdArray Psf, double Noise, double? Level)
{
    public int BlurSize => Math.Max(Psf.Shape.Rows, Psf.Shape.Columns);

    public View Cut(Region region) => this with
    {
        Data = region.Cut(Data),
        Known = Known is null ? null : region.Cut(Known),
    };

    public bool IsKnown(int index) => Known is null || Known[index] != 0;

    /// <summary>The variance at a pixel over that at the level.</summary>
    public double RelativeVariance(int index) => Data[index] / Level ?? 1;

    /// <summary>The root mean square gradient at half the resolution: a measure of detail.</summary>
    public double Detail()
    {
        double sum = 0;
        int count = 0;
        for (int row = 0; row + 3 < Data.Shape.Rows; row += 2)
        {
            for (int column = 0; column + 3 < Data.Shape.Columns; column += 2, count++)
            {
                double here = Mean(row, column), across = Mean(row, column + 2), down = Mean(row + 2, column);
                sum += ((across - here) * (across - here)) + ((down - here) * (down - here));
            }
        }

        return Math.Sqrt(sum / Math.Max(count, 1));
    }

    private double Mean(int row, int column) =>
        (Data[row, column] + Data[row, column + 1] + Data[row + 1, column] + Data[row + 1, column + 1]) / 4;
}
