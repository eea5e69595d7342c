namespace ProxRepro.Imaging;

/// <summary>
/// Finds the 8×8 grid that JPEG leaves, also in an image that was cropped or saved in another format since.
/// </summary>
internal static class BlockGrid
{
    public const int SampleSide = 384;

    private const int Period = 8;
    private const double LeastRatio = 1.08;

    public static bool IsIn(NdArray image) =>
        Math.Min(image.Shape.Rows, image.Shape.Columns) >= 8 * Period
            && Math.Min(Ratio(image, true), Ratio(image, false)) > LeastRatio;

    /// <summary>The size of third differences at the roughest of eight phases over that at the median one.</summary>
    private static double Ratio(NdArray image, bool isAcross)
    {
        var (rows, columns) = (image.Shape.Rows, image.Shape.Columns);
        int step = isAcross ? 1 : columns;
        var values = image.AsSpan();
        var sizes = new double[Period];
        for (int row = 0; row < (rows - 3) / Period * Period; row++)
        {
            for (int column = 0, i = row * columns; column < (columns - 3) / Period * Period; column++, i++)
            {
                // The root keeps the edges of the scene from deciding.
                double third = values[i + (3 * step)] - values[i] + (3 * (values[i + step] - values[i + (2 * step)]));
                sizes[(isAcross ? column : row) % Period] += Math.Sqrt(Math.Abs(third));
            }
        }

        Array.Sort(sizes);
        return sizes[^1] / sizes[(Period / 2) - 1];
    }
}
