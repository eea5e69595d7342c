using BitMiracle.LibTiff.Classic;
using TiffSampleFormat = BitMiracle.LibTiff.Classic.SampleFormat;

namespace ProxRepro.Imaging;

/// <summary>Writes uncompressed TIFF pages, which every program can open, through LibTiff.</summary>
internal static class TiffWriter
{
    private const double LargestClassicFile = 2e9;

    public static void Write(Stream stream, IReadOnlyList<StoredImage> pages)
    {
        bool isBig = pages.Sum(page => (double)page.RowBytes * page.Rows) > LargestClassicFile;
        using var tiff = TiffErrors.Open(stream, isBig ? "w8" : "w");
        if (tiff is null || !pages.All(page => WritePage(tiff, page)))
        {
            throw new IOException($"The TIFF file could not be written: {TiffErrors.First}");
        }
    }

    /// <summary>Swaps black and white: the ends of an integer range, or 0 and 1 in floating point.</summary>
    public static StoredImage Negative(StoredImage image)
    {
        double sum = image.Format.IsInteger ? image.Format.Minimum + image.Format.Maximum : 1;
        return image with { Pixels = NdArray.Filled(image.Pixels.Shape, sum) - image.Pixels };
    }

    private static bool WritePage(Tiff tiff, StoredImage image)
    {
        var details = image.Details;
        tiff.SetField(TiffTag.IMAGEWIDTH, image.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, image.Rows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, image.SamplesPerPixel);
        tiff.SetField(TiffTag.BITSPERSAMPLE, image.Format.Bits);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.ROWSPERSTRIP, tiff.DefaultStripSize(0));
        tiff.SetField(TiffTag.SAMPLEFORMAT, image.Format.Kind switch
        {
            SampleKind.UnsignedInteger => TiffSampleFormat.UINT,
            SampleKind.SignedInteger => TiffSampleFormat.INT,
            _ => TiffSampleFormat.IEEEFP,
        });

        bool isColor = image.Channels == 3, minIsWhite = details.MinIsWhite && !isColor;
        tiff.SetField(
            TiffTag.PHOTOMETRIC,
            isColor ? Photometric.RGB : minIsWhite ? Photometric.MINISWHITE : Photometric.MINISBLACK);
        var extras = new short[image.SamplesPerPixel - (isColor ? 3 : 1)];
        if (image.Alpha is not null)
        {
            extras[^1] = (short)(details.PremultipliedAlpha ? ExtraSample.ASSOCALPHA : ExtraSample.UNASSALPHA);
        }

        if (extras.Length > 0)
        {
            tiff.SetField(TiffTag.EXTRASAMPLES, extras.Length, extras);
        }

        if (details.ColorProfile is { } profile)
        {
            tiff.SetField(TiffTag.ICCPROFILE, profile.Length, profile);
        }

        if (details.Resolution is var (x, y, unit))
        {
            tiff.SetField(TiffTag.XRESOLUTION, x);
            tiff.SetField(TiffTag.YRESOLUTION, y);
            tiff.SetField(TiffTag.RESOLUTIONUNIT, unit switch { null => 1, Units.Inch => 2, _ => 3 });
        }

        var rows = (minIsWhite ? Negative(image) : image).EncodeRows();
        return rows.Index().All(row => tiff.WriteScanline(row.Item, row.Index)) && tiff.WriteDirectory();
    }
}
