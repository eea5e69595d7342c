using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>The same part of two images, as PNG files.</summary>
internal sealed record PicturePair(byte[] Before, byte[] After);

/// <summary>Bounds the size of a <see cref="Comparison"/>. A PNG of noise takes a byte for each sample.</summary>
/// <param name="FullSizeSamples">The most pixels times channels that are shown at full size.</param>
/// <param name="OverviewSide">The longest side of the reduced picture of an image that has more.</param>
internal sealed record PictureLimits(int FullSizeSamples, int OverviewSide)
{
    /// <summary>Four megapixels in colour or twelve in grey, and an overview as wide as the page.</summary>
    public static PictureLimits Detailed { get; } = new(3 * 2048 * 2048, 1120);

    /// <summary>About a tenth of that size, for the later images of a batch.</summary>
    public static PictureLimits Compact { get; } = new(3 * 512 * 512, 560);
}

/// <summary>The pictures of an image before and after, which a page shows with a divider to drag.</summary>
/// <param name="Shape">That of both images.</param>
/// <param name="FullSize">Every pixel of the image, or of its middle if it is too large.</param>
/// <param name="Overview">The whole image reduced, if <paramref name="FullSize"/> is only its middle.</param>
/// <param name="Caption">Says what is shown.</param>
internal sealed record Comparison(Shape Shape, PicturePair FullSize, PicturePair? Overview, string Caption)
{
    /// <summary>Browsers may fail to draw a picture with a longer side.</summary>
    private const int LongestSide = 16384;

    public static Comparison Of(NdArray before, NdArray after, DisplayRange range, PictureLimits limits)
    {
        PicturePair Encode(Region part, int reduction) => new(
            Pictures.Png(before, part, range.Brightness, reduction),
            Pictures.Png(after, part, range.Brightness, reduction));

        var shape = after.Shape;
        int channels = Pictures.Channels(shape);
        Region whole = Region.Of(shape), middle = Middle(shape, limits.FullSizeSamples / channels);
        int reduction = ((Math.Max(shape.Rows, shape.Columns) - 1) / limits.OverviewSide) + 1;

        string extent = middle == whole
            ? $"All {shape.Rows}×{shape.Columns} pixels are shown at full size."
            : $"To keep the page small, only the middle {middle.Rows}×{middle.Columns} of the "
                + $"{shape.Rows}×{shape.Columns} pixels are shown at full size"
                + (reduction > 1 ? $", and the whole image is reduced {reduction} times." : ".");
        string planes = channels == shape.Planes
            ? ""
            : $" Of {shape.Planes} channels, the first {(channels == 1 ? "is" : "three are")} shown.";
        string levels = Invariant($" Black is {range.Black:G5} and white is {range.White:G5} on both sides.");
        var overview = middle == whole ? null : Encode(whole, reduction);
        return new(shape, Encode(middle, 1), overview, extent + planes + levels);
    }

    /// <summary>The central region of at most so many pixels: a square, unless the image is narrower.</summary>
    private static Region Middle(Shape shape, int pixels)
    {
        int side = (int)Math.Sqrt(pixels);
        int Extent(int otherExtent) => Math.Min(pixels / Math.Min(otherExtent, side), LongestSide);
        return shape.PlaneLength <= pixels
            ? Region.Of(shape).Resized(LongestSide, LongestSide, shape)
            : Region.Of(shape).Resized(Extent(shape.Columns), Extent(shape.Rows), shape);
    }
}
