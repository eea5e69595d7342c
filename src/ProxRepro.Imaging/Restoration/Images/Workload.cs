using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>Refuses, before any work, a job that could give nothing or could not finish.</summary>
internal static class Workload
{
    /// <summary>A blur with a deviation up to this many pixels is cheap to try, and is never refused.</summary>
    private const double SmallSpread = 8;

    /// <summary>
    /// About how many arrays of a padded tile's size a solve holds: for the prior, and for each view.
    /// </summary>
    private const int PriorArrays = 50, ViewArrays = 12;

    /// <summary>
    /// A blur whose deviation is over a quarter of the image passes under 1% of a wave with two periods across it.
    /// </summary>
    /// <param name="spread">The blur's deviations along the last axes of the image.</param>
    /// <param name="image">The image.</param>
    public static void RequireRecoverable(double[] spread, Shape image)
    {
        var axes = spread[^2..].Zip([image.Rows, image.Columns]).Where(axis => axis.First > 1).ToArray();
        if (axes.Length > 0 && axes.All(axis => axis.First > Math.Max(SmallSpread, axis.Second / 4.0)))
        {
            throw new ArgumentException(
                Invariant($"The blur has a deviation of {spread.Max():F0} pixels, which leaves nothing to recover in ")
                + $"an image of {image.Rows}×{image.Columns}. Give its size in pixels, or a PSF without background.");
        }
    }

    /// <summary>Each view is held twice, and the result once, beside the solve of one tile.</summary>
    public static void RequireMemory(Shape image, int views, int blurSize, long? available = null)
    {
        double Padded(int length) => Math.Min(length, ImageSolver.WidestTile(blurSize)) + blurSize;
        double needed = sizeof(double) * ((((2.0 * views) + 1) * image.Length)
            + (Padded(image.Rows) * Padded(image.Columns) * (PriorArrays + (ViewArrays * views))));
        available ??= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new ArgumentException(
                Invariant($"An image of {image} with a blur {blurSize} pixels wide needs about {needed / 1e9:G2} GB ")
                + Invariant($"of memory, and there are {available / 1e9:G2} GB. Crop or bin the image and the PSF."));
        }
    }
}
