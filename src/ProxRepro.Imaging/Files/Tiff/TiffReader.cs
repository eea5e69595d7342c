using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using TiffSampleFormat = BitMiracle.LibTiff.Classic.SampleFormat;

namespace ProxRepro.Imaging;

/// <summary>Reads every page of a TIFF or BigTIFF file through LibTiff.</summary>
internal static partial class TiffReader
{
    public static List<StoredImage> Read(Stream stream)
    {
        try
        {
            using var tiff = TiffErrors.Open(stream, "r") ?? throw Damaged();
            var declared = ImageJPageCount().Match(tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "");
            var pages = new List<StoredImage>();
            double pixels = 0;
            do
            {
                // Thumbnails and the levels of a pyramid are not pages.
                if (pages.Count == 0 || (Field(tiff, TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) == 0)
                {
                    pages.Add(ReadPage(tiff, ref pixels));
                }
            }
            while (tiff.ReadDirectory());

            if (declared.Success && int.Parse(declared.Groups[1].ValueSpan, provider: null) > pages.Count)
            {
                throw new InvalidDataException(
                    $"it is an ImageJ stack of {declared.Groups[1]} pages that lists only {pages.Count}. "
                    + "Save it as an image sequence.");
            }

            return TiffErrors.First is null ? pages : throw Damaged();
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            // On damaged input the library throws index, null and overflow errors.
            throw Damaged(error);
        }
    }

    private static StoredImage ReadPage(Tiff tiff, ref double pixels)
    {
        int rows = Field(tiff, TiffTag.IMAGELENGTH), columns = Field(tiff, TiffTag.IMAGEWIDTH);
        int samples = Field(tiff, TiffTag.SAMPLESPERPIXEL, 1), bits = Field(tiff, TiffTag.BITSPERSAMPLE, 1);
        FileChecks.RequireSize(pixels += (double)(uint)rows * (uint)columns, samples);
        var photometric = ChoosePhotometric(tiff);

        var extra = tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] && kinds.ToByteArray() is [.., var last]
            ? (ExtraSample)last
            : ExtraSample.UNSPECIFIED;
        bool hasAlpha = samples > 1
            && (extra != ExtraSample.UNSPECIFIED || (photometric, samples) is (Photometric.RGB, 4));
        var image = StoredImage.Blank(rows, columns, samples - (hasAlpha ? 1 : 0), hasAlpha, ToFormat(tiff, bits));
        ReadBlocks(tiff, image, bits);

        if (photometric == Photometric.PALETTE)
        {
            image = ApplyPalette(image, [.. tiff.GetField(TiffTag.COLORMAP).Select(map => map.ToUShortArray())]);
        }
        else if (bits < 8)
        {
            image = image with
            {
                Pixels = image.Pixels * (255 / image.Format.Maximum),
                Alpha = image.Alpha is null ? null : image.Alpha * (255 / image.Format.Maximum),
                Format = SampleFormat.Unsigned8,
            };
        }

        var details = new FileDetails
        {
            MinIsWhite = photometric == Photometric.MINISWHITE,
            PremultipliedAlpha = extra == ExtraSample.ASSOCALPHA,
            ColorProfile = tiff.GetField(TiffTag.ICCPROFILE)?[1].ToByteArray(),
            Resolution = (tiff.GetField(TiffTag.XRESOLUTION), tiff.GetField(TiffTag.YRESOLUTION)) is ([var x], [var y])
                ? Resolution.Of(x.ToDouble(), y.ToDouble(), Resolution.UnitOf(Field(tiff, TiffTag.RESOLUTIONUNIT, 2)))
                : null,
        };
        image = details.MinIsWhite ? TiffWriter.Negative(image) : image;
        return (image with { Details = details }).Upright(Field(tiff, TiffTag.ORIENTATION));
    }

    private static Photometric ChoosePhotometric(Tiff tiff)
    {
        var photometric = (Photometric)Field(tiff, TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        var compression = (Compression)Field(tiff, TiffTag.COMPRESSION, (int)Compression.NONE);
        if (!tiff.IsCodecConfigured(compression))
        {
            throw new InvalidDataException(
                $"its TIFF compression ({compression}) is not supported. Save it with LZW, Deflate or none.");
        }

        if ((photometric, compression) is (Photometric.YCBCR, Compression.JPEG))
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            return Photometric.RGB;
        }

        return photometric <= Photometric.PALETTE
            ? photometric
            : throw new InvalidDataException(
                $"its TIFF colour space ({photometric}) is not supported. Convert it to grey or RGB.");
    }

    private static SampleFormat ToFormat(Tiff tiff, int bits) =>
        ((TiffSampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT, (int)TiffSampleFormat.UINT), bits) switch
        {
            (TiffSampleFormat.IEEEFP, 16 or 32 or 64) => new(SampleKind.FloatingPoint, bits),
            (TiffSampleFormat.INT, 8 or 16 or 32 or 64) => new(SampleKind.SignedInteger, bits),
            (TiffSampleFormat.UINT, 32 or 64) => new(SampleKind.UnsignedInteger, bits),
            (TiffSampleFormat.UINT, >= 1 and <= 16) =>
                new(SampleKind.UnsignedInteger, bits > 8 ? 16 : 8) { Maximum = (1 << bits) - 1 },
            var (kind, _) => throw new InvalidDataException(
                $"its samples ({bits}-bit {kind}) are not supported. Save it as 8-bit, 16-bit or float."),
        };

    /// <summary>Reads tiles or strips; a strip is a tile as wide as the image.</summary>
    private static void ReadBlocks(Tiff tiff, StoredImage image, int bits)
    {
        bool tiled = tiff.IsTiled();
        int width = tiled ? Field(tiff, TiffTag.TILEWIDTH) : image.Columns;
        int height = tiled
            ? Field(tiff, TiffTag.TILELENGTH)
            : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP, image.Rows), image.Rows);
        int stride = Field(tiff, TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? 1 : image.SamplesPerPixel;
        FileChecks.RequireSize((double)width * height, stride);

        var values = new double[width * stride];
        int rowBytes = (int)((((long)values.Length * bits) + 7) / 8);
        var block = new byte[checked(rowBytes * height)];
        int index = 0;
        for (int first = 0; first < image.SamplesPerPixel; first += stride)
        {
            for (int top = 0; top < image.Rows; top += height)
            {
                for (int left = 0; left < image.Columns; left += width, index++)
                {
                    int rows = Math.Min(height, image.Rows - top);
                    int length = tiled
                        ? tiff.ReadEncodedTile(index, block, 0, block.Length)
                        : tiff.ReadEncodedStrip(index, block, 0, rows * rowBytes);
                    if (length < rows * rowBytes || TiffErrors.First is not null)
                    {
                        throw Damaged();
                    }

                    for (int row = 0; row < rows; row++)
                    {
                        Unpack(block.AsSpan(row * rowBytes, rowBytes), bits, image.Format, values);
                        for (int channel = 0; channel < stride; channel++)
                        {
                            image.Scatter(first + channel, top + row, values.AsSpan(channel), stride, left);
                        }
                    }
                }
            }
        }
    }

    private static void Unpack(Span<byte> bytes, int bits, SampleFormat format, Span<double> values)
    {
        if (bits == format.Bits)
        {
            format.Decode(bytes, values);
            return;
        }

        values.Clear();
        for (int bit = 0; bit < values.Length * bits; bit++)
        {
            values[bit / bits] = (2 * values[bit / bits]) + ((bytes[bit / 8] >> (7 - (bit % 8))) & 1);
        }
    }

    private static StoredImage ApplyPalette(StoredImage indices, ushort[][] maps)
    {
        int channels = maps.All(map => map.SequenceEqual(maps[0])) ? 1 : 3;
        var image = StoredImage.Blank(indices.Rows, indices.Columns, channels, hasAlpha: false, SampleFormat.Unsigned8);
        for (int channel = 0; channel < channels; channel++)
        {
            var plane = image.Pixels.Plane(channel);
            for (int i = 0; i < plane.Length; i++)
            {
                plane[i] = maps[channel][(int)indices.Pixels[i]] >> 8;
            }
        }

        return image with { Alpha = indices.Alpha };
    }

    private static int Field(Tiff tiff, TiffTag tag, int fallback = 0) => tiff.GetField(tag)?[0].ToInt() ?? fallback;

    private static InvalidDataException Damaged(Exception? cause = null) => new(
        $"it is a truncated or damaged TIFF ({TiffErrors.First ?? cause?.Message ?? "pixels are missing"}). "
        + "Copy or save it again.",
        cause);

    [GeneratedRegex(@"\AImageJ=.*^images=([0-9]{1,9})$", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex ImageJPageCount();
}
