using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>
/// The EXIF block of a JPEG or PNG file, which is a TIFF file without pixels. It is edited in place, since cameras'
/// private notes hold offsets into it.
/// </summary>
internal static class ExifTags
{
    private const TiffTag Gamma = (TiffTag)42240, ColorSpace = (TiffTag)40961;

    /// <summary>Turns the image upright, and fills in what the file's own header left unsaid.</summary>
    public static StoredImage Apply(StoredImage image, byte[]? block)
    {
        if (block is null)
        {
            return image;
        }

        try
        {
            var tags = TiffDirectory.First(new MemoryStream(block));
            int orientation = (int)tags.Number(TiffTag.ORIENTATION);
            var own = image.Details.Resolution;
            var resolution = own?.Unit is null ? ResolutionOf(tags) ?? own : own;
            image = (image with { Details = image.Details with { Resolution = resolution, Exif = block } })
                .Upright(orientation);
            tags.Overwrite(TiffTag.ORIENTATION, TiffEntry.Shorts(1));
            if (orientation > 4 && (tags[TiffTag.XRESOLUTION], tags[TiffTag.YRESOLUTION]) is ({ } across, { } down))
            {
                tags.Overwrite(TiffTag.XRESOLUTION, down);
                tags.Overwrite(TiffTag.YRESOLUTION, across);
            }

            return image with { Details = image.Details with { Gamma = image.Details.Gamma ?? GammaOf(tags) } };
        }
        catch (InvalidDataException)
        {
            // The pixels are sound, and viewers pass over a broken block too.
            return image;
        }
    }

    public static Resolution? ResolutionOf(TiffDirectory tags) => Resolution.Of(
        tags[TiffTag.XRESOLUTION]?[0],
        tags[TiffTag.YRESOLUTION]?[0],
        Resolution.UnitOf(tags.Number(TiffTag.RESOLUTIONUNIT, 2)));

    /// <summary>Editors often leave the pointer to the EXIF directory dangling, which harms no pixel.</summary>
    public static double? GammaOf(TiffDirectory tags)
    {
        try
        {
            var exif = tags.Number(TiffTag.EXIFIFD) is > 0 and var offset ? tags.At(offset) : tags;
            return Units.Positive((tags[Gamma] ?? exif[Gamma])?[0])
                ?? (exif.Number(ColorSpace) == 1 ? ColorProfiles.SrgbGamma : null);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Adds the resolution and gamma. TIFF's own tag for gamma is a table that few programs read.</summary>
    public static TiffTags Describe(StoredImage image, TiffTags tags)
    {
        if (image.Details.Gamma is { } gamma)
        {
            tags[Gamma] = TiffEntry.Rational(gamma);
        }

        if (image.Resolution is { } resolution)
        {
            tags.SetResolution(resolution);
        }

        return tags;
    }

    /// <summary>The block for a JPEG file, which has no other place for a gamma or a very fine resolution.</summary>
    public static byte[] ForJpeg(StoredImage image)
    {
        var tags = Describe(image, []);
        if (image.Details.Exif is not null || tags.Count == 0)
        {
            return image.Details.Exif ?? [];
        }

        using var block = new MemoryStream();
        block.SetLength(TiffTags.HeaderBytes);
        TiffTags.Finish(block, [tags]);
        return block.ToArray();
    }
}
