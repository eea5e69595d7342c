using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.PixelFormats;

namespace ProxRepro.Imaging;

/// <summary>PNG, JPEG and BMP through ImageSharp, whose other decoders are never registered.</summary>
internal static class PictureCodec
{
    private const int JpegQuality = 98;

    private static readonly Configuration Formats =
        new(new PngConfigurationModule(), new JpegConfigurationModule(), new BmpConfigurationModule());

    public static StoredImage Read(Stream stream, Func<ReadOnlySpan<byte>, PictureLayout> inspect)
    {
        if (stream.Length > Array.MaxLength)
        {
            throw new InvalidDataException("it is over 2 GB. Save it as TIFF.");
        }

        var file = new byte[stream.Length];
        stream.ReadExactly(file);
        var layout = inspect(file);
        try
        {
            return layout.Bits == 16
                ? Decode<Rgba64>(file, layout, SampleFormat.Unsigned16)
                : Decode<Rgba32>(file, layout, SampleFormat.Unsigned8);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // On damaged input the decoders throw index and null errors as well as their own.
            throw new InvalidDataException($"it cannot be decoded ({error.Message}). Copy or save it again.", error);
        }
    }

    public static void WritePng(Stream stream, StoredImage image) => Encode(stream, image, new PngEncoder
    {
        BitDepth = image.Format.Bits == 16 ? PngBitDepth.Bit16 : PngBitDepth.Bit8,
        ColorType = image.SamplesPerPixel switch
        {
            1 => PngColorType.Grayscale,
            2 => PngColorType.GrayscaleWithAlpha,
            3 => PngColorType.Rgb,
            _ => PngColorType.RgbWithAlpha,
        },
    });

    public static void WriteJpeg(Stream stream, StoredImage image) => Encode(stream, image, new JpegEncoder
    {
        Quality = JpegQuality,
        ColorType = image.Channels == 1 ? JpegColorType.Luminance : JpegColorType.YCbCrRatio444,
    });

    public static void WriteBmp(Stream stream, StoredImage image) => Encode(stream, image, new BmpEncoder
    {
        SupportTransparency = image.Alpha is not null,
        BitsPerPixel = image.SamplesPerPixel switch
        {
            1 => BmpBitsPerPixel.Pixel8,
            3 => BmpBitsPerPixel.Pixel24,
            _ => BmpBitsPerPixel.Pixel32,
        },
    });

    private static StoredImage Decode<TPixel>(byte[] file, PictureLayout layout, SampleFormat format)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using var picture = Image.Load<TPixel>(Formats, file);
        int channels = layout.IsGrey ? 1 : 3;
        var image = StoredImage.Blank(picture.Height, picture.Width, channels, layout.HasAlpha, format);
        var values = new double[4 * picture.Width];
        for (int row = 0; row < picture.Height; row++)
        {
            format.Decode(MemoryMarshal.AsBytes(picture.DangerousGetPixelRowMemory(row).Span), values);
            for (int channel = 0; channel < image.SamplesPerPixel; channel++)
            {
                image.Scatter(channel, row, values.AsSpan(channel < channels ? channel : 3), 4);
            }
        }

        var pixels = image.Pixels;
        if (layout.IsPalette && pixels.Plane(0).SequenceEqual(pixels.Plane(1))
            && pixels.Plane(0).SequenceEqual(pixels.Plane(2)))
        {
            pixels = new NdArray(new Shape(image.Rows, image.Columns), pixels.Plane(0));
        }

        var exif = picture.Metadata.ExifProfile;
        int orientation = exif?.GetValue(ExifTag.Orientation)?.Value ?? 1;
        exif?.RemoveValue(ExifTag.Orientation);

        // Bytes 16 to 19 of a profile name its colour space. CMYK has been converted, so its profile no longer fits.
        byte[]? profile = picture.Metadata.IccProfile?.ToByteArray();
        var details = new FileDetails
        {
            Exif = exif?.ToByteArray(),
            ColorProfile = profile is not null && profile.AsSpan(16).StartsWith("CMYK"u8) ? null : profile,
        };
        return (image with { Pixels = pixels, Details = details }).Upright(orientation);
    }

    private static void Encode(Stream stream, StoredImage image, IImageEncoder encoder)
    {
        using var picture = (image.SamplesPerPixel, image.Format.Bits) switch
        {
            (1, 8) => ToPicture<L8>(image),
            (1, _) => ToPicture<L16>(image),
            (2, 8) => ToPicture<La16>(image),
            (2, _) => ToPicture<La32>(image),
            (3, 8) => ToPicture<Rgb24>(image),
            (3, _) => ToPicture<Rgb48>(image),
            (_, 8) => ToPicture<Rgba32>(image),
            _ => (Image)ToPicture<Rgba64>(image),
        };
        picture.Metadata.ExifProfile = image.Details.Exif is { Length: > 0 } exif ? new ExifProfile(exif) : null;
        picture.Metadata.IccProfile = image.Details.ColorProfile is { } profile ? new IccProfile(profile) : null;
        picture.Save(stream, encoder);
    }

    private static Image<TPixel> ToPicture<TPixel>(StoredImage image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        var picture = new Image<TPixel>(Formats, image.Columns, image.Rows);
        foreach (var (row, bytes) in image.EncodeRows().Index())
        {
            bytes.CopyTo(MemoryMarshal.AsBytes(picture.DangerousGetPixelRowMemory(row).Span));
        }

        return picture;
    }
}
