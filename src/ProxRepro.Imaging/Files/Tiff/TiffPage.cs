using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>What the samples of a TIFF page mean: colours, alpha, range and orientation.</summary>
/// <param name="Directory">Its tags.</param>
/// <param name="Shift">The bytes from the page that is listed to this one.</param>
internal sealed record TiffPage(TiffDirectory Directory, long Shift = 0)
{
    public const string Software = "ProxRepro";

    /// <summary>Names, dates, authors, chromaticities, XMP and the copyright.</summary>
    private static readonly int[] Notes = [269, 271, 272, 285, 306, 315, 316, 318, 319, 700, 33432];

    /// <summary>GeoTIFF's and GDAL's tags, which place the pixels as they are stored.</summary>
    private static readonly int[] Geography = [33550, 33922, 34264, 34735, 34736, 34737, 42113];

    public ImageMetadata Metadata { get; init; } = new();

    /// <summary>The depth of the camera, if the file's description gives it.</summary>
    public int? SignificantBits { get; init; }

    public int Samples => (int)Math.Clamp(Directory.Number(TiffTag.SAMPLESPERPIXEL), 1, ushort.MaxValue);

    public string Description => Directory[TiffTag.IMAGEDESCRIPTION]?.Text ?? "";

    /// <summary>Whether upright rows are stored as columns.</summary>
    public bool IsTransposed => Directory.Number(TiffTag.ORIENTATION) is > 4 and <= 8;

    /// <summary>The palette, or the inverted greys of min-is-white, in 256 levels.</summary>
    public byte[]? LookupTable => Palette() is { } palette
        ? [.. palette.SelectMany(map => Enumerable.Range(0, ImageChannel.Levels).Select(
            level => map[(int)((long)level * (map.Length - 1) / 255)]))]
        : Colors == Photometric.MINISWHITE ? ImageChannel.Ramp(0xFFFFFF, 0) : null;

    private Photometric Colors => (Photometric)Directory.Number(TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);

    /// <summary>Swaps black and white: the ends of an integer range, or 0 and 1 in floating point.</summary>
    public static StoredImage Negative(StoredImage image)
    {
        double sum = image.Format.IsInteger ? image.Format.Minimum + image.Format.Maximum : 1;
        return image with { Pixels = NdArray.Filled(image.Pixels.Shape, sum) - image.Pixels };
    }

    /// <summary>Combines every colour with its opacity, from 0 to 1.</summary>
    public static StoredImage WithOpacity(StoredImage image, Func<double, double, double> combine)
    {
        var pixels = image.Pixels.Clone();
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = combine(pixels[i], image.Alpha![i % image.Alpha.Length] / image.Format.Opaque);
        }

        return image with { Pixels = pixels };
    }

    public LazyPage ToLazy() => new(FileChecks.Counted(Directory.Area, Samples), Read) { Metadata = Metadata };

    private StoredImage Read()
    {
        var stored = new TiffSamples(Directory);
        bool isRgb = RequireColors(stored);
        var image = SplitAlpha(stored.Read(Shift), isRgb ? 3 : 1);

        // To ImageJ and OME a palette only shows the measurements; elsewhere it is the picture.
        bool isMeasured = Metadata.Source is ImageJDescription or OmeImage;
        bool isIndexed = Colors == Photometric.PALETTE && !isMeasured;
        bool minIsWhite = Colors == Photometric.MINISWHITE && !isMeasured;
        image = isIndexed ? image.ThroughPalette(Palette() ?? throw FileChecks.Damaged("its palette is missing"))
            : stored.Bits < 8 ? image.StretchedToBytes()
            : image.WithMaximum(DeclaredMaximum());
        image = minIsWhite ? Negative(image) : image;
        if (image.Details.PremultipliedAlpha)
        {
            var format = image.Format;
            image = WithOpacity(image, (color, opacity) =>
                opacity <= 0 ? color : format.IsInteger ? Math.Round(color / opacity) : color / opacity);
        }

        int orientation = (int)Directory.Number(TiffTag.ORIENTATION);
        var details = image.Details with
        {
            IsRgb = isIndexed ? null : isRgb,
            IsPlanar = stored.IsPlanar,
            MinIsWhite = minIsWhite,
            ColorProfile = Directory[TiffTag.ICCPROFILE]?.Data,
            Gamma = ExifTags.GammaOf(Directory),
            Resolution = ExifTags.ResolutionOf(Directory),
            Carried = Carried(orientation > 1 ? Notes : [.. Notes, .. Geography]),
        };
        return (image with { Details = details }).Upright(orientation);
    }

    /// <summary>Whether the samples start with red, green and blue; LibTiff converts JPEG's YCbCr to these.</summary>
    private bool RequireColors(TiffSamples stored) => Colors switch
    {
        Photometric.MINISWHITE or Photometric.MINISBLACK or Photometric.PALETTE => false,
        Photometric.RGB => Samples >= 3,
        Photometric.YCBCR when Directory.Number(TiffTag.COMPRESSION) == (int)Compression.JPEG
            && Samples == 3 && !stored.IsPlanar => true,
        _ => throw new InvalidDataException(
            $"its TIFF colour space ({(Colors == Photometric.SEPARATED ? "CMYK" : Colors)}) is not supported. "
            + "Convert it to grey or RGB."),
    };

    /// <summary>The first extra sample marked as alpha is alpha, and the others are bands. Corel's mark is 999.
    /// </summary>
    private StoredImage SplitAlpha(StoredImage image, int colors)
    {
        double[] extras = Directory[TiffTag.EXTRASAMPLES]?.ToArray() ?? (colors == 3 && Samples == 4 ? [2] : []);
        int extra = Array.FindIndex(extras, kind => kind is 1 or 2 or 999);
        int alpha = Math.Max(colors, Samples - extras.Length) + extra;
        if (extra < 0 || alpha >= Samples)
        {
            return image;
        }

        var split = StoredImage.Blank(image.Rows, image.Columns, Samples - 1, hasAlpha: true, image.Format) with
        {
            Details = new() { BandsAfterAlpha = Samples - 1 - alpha, PremultipliedAlpha = extras[extra] == 1 },
        };
        foreach (var (sample, channel) in split.StoredOrder.Index())
        {
            image.Pixels.Plane(sample).CopyTo(split.Plane(channel));
        }

        return split;
    }

    /// <summary>Other programs put the page's brightest pixel in MaxSampleValue, or a stale 255 or 1.</summary>
    private double? DeclaredMaximum() => Directory.Number(TiffTag.MAXSAMPLEVALUE) is > 0 and var maximum
        && ((maximum > 255 && long.IsPow2(maximum + 1)) || Directory[TiffTag.SOFTWARE]?.Text == Software)
        ? maximum
        : Math.ScaleB(1, SignificantBits ?? 64) - 1;

    /// <summary>Some old writers put 8-bit levels in the 16-bit table.</summary>
    private byte[][]? Palette() => Directory[TiffTag.COLORMAP]?.ToArray() is { Length: >= 6 } map
        && (map.Max() > 255 ? 256 : 1) is var step
        ? [.. map.Select(level => (byte)(level / step)).Chunk(map.Length / 3).Take(3)]
        : null;

    private TiffTags? Carried(int[] tags)
    {
        var carried = new TiffTags();
        bool isNote = Metadata.Source is null && Description is { Length: > 0 } text
            && !OmeReader.Matches(text) && !ImageJDescription.Matches(text);
        foreach (var tag in tags.Select(tag => (TiffTag)tag).Concat(isNote ? [TiffTag.IMAGEDESCRIPTION] : []))
        {
            if (Directory[tag] is { Type: <= TiffType.DOUBLE } entry)
            {
                carried[tag] = entry;
            }
        }

        return carried.Count > 0 ? carried : null;
    }
}
