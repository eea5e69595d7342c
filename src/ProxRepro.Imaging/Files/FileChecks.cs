using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>What every reader checks before it allocates. The caller adds the file's name to the message.</summary>
internal static class FileChecks
{
    public static InvalidDataException Truncated() =>
        new("it is truncated: it ends before its last pixel. Copy or save it again.");

    public static InvalidDataException Damaged(string sign, Exception? cause = null) =>
        new($"it is truncated or damaged ({sign}). Copy or save it again.", cause);

    /// <summary>Runs a library's decoder. On damaged input they throw index and null errors as well as their own.
    /// </summary>
    public static T Guard<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            bool isSlip = error is IndexOutOfRangeException or NullReferenceException or ArgumentException;
            throw Damaged(isSlip ? "it cannot be decoded" : error.Message.TrimEnd('.'), error);
        }
    }

    /// <summary>A pixel of up to four samples counts once.</summary>
    public static double Counted(double pixels, double samplesPerPixel) => pixels * Math.Ceiling(samplesPerPixel / 4);

    /// <summary>For pages that a file only counts; each costs memory, however small it is.</summary>
    public static int PageCount(double pages) => pages <= 1_000_000
        ? (int)pages
        : throw new InvalidDataException("it has over a million pages, the limit. Cut it into parts.");

    public static int BufferLength(double bytes) => bytes <= Array.MaxLength
        ? (int)bytes
        : throw new InvalidDataException("a part of it is over 2 GB, the limit. Save it as TIFF in tiles.");

    /// <summary>The sizes are doubles so that no header can make them overflow.</summary>
    public static void RequireSize(double pixels, double samplesPerPixel = 1)
    {
        if (pixels < 1 || samplesPerPixel < 1)
        {
            throw new InvalidDataException("its header gives it no pixels. Save it again.");
        }

        double counted = Counted(pixels, samplesPerPixel);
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
