using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>What every reader checks before it allocates. The caller adds the file's name to the message.</summary>
internal static class FileChecks
{
    public static InvalidDataException Truncated() =>
        new("it is truncated: it ends before its last pixel. Copy or save it again.");

    /// <summary>The sizes are doubles so that no header can make them overflow.</summary>
    public static void RequireSize(double pixels, double samplesPerPixel = 1)
    {
        if (pixels < 1 || samplesPerPixel < 1)
        {
            throw new InvalidDataException("its header gives it no pixels. Save it again.");
        }

        double counted = pixels * Math.Ceiling(samplesPerPixel / 4);
        if (counted > ImageFile.MaxPixels)
        {
            throw new InvalidDataException(
                Invariant($"its header claims {counted / 1e6:0.#} megapixels, and the limit is ")
                + $"{ImageFile.MaxPixels / 1_000_000}. If the file is sound, cut it into parts.");
        }
    }

    public static void RequireRemaining(Stream stream, double bytes)
    {
        if (stream.Length - stream.Position < bytes)
        {
            throw Truncated();
        }
    }
}
