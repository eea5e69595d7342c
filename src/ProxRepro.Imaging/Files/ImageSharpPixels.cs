using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace ProxRepro.Imaging;

/// <summary>Carries 8-bit pixels from and to ImageSharp, of which only JPEG and BMP are ever registered.</summary>
internal static class ImageSharpPixels
{
    private static readonly Configuration Formats = new(new JpegConfigurationModule(), new BmpConfigurationModule());

    /// <summary>The file must have been checked: the decoders fill what is missing with grey and say nothing.</summary>
    public static StoredImage Decode(byte[] file, int channels, bool hasAlpha) => FileChecks.Guard(() =>
    {
        using var picture = Image.Load<Rgba32>(Formats, file);
        var image = StoredImage.Blank(picture.Height, picture.Width, channels, hasAlpha, SampleFormat.Unsigned8);
        var values = new double[4 * picture.Width];
        for (int row = 0; row < picture.Height; row++)
        {
            image.Format.Decode(MemoryMarshal.AsBytes(picture.DangerousGetPixelRowMemory(row).Span), values);
            for (int channel = 0; channel < image.SamplesPerPixel; channel++)
            {
                image.Scatter(channel, row, values.AsSpan(channel < channels ? channel : 3), 4);
            }
        }

        return image with { Details = new() { ColorProfile = picture.Metadata.IccProfile?.ToByteArray() } };
    });

    public static Image ToPicture<TPixel>(StoredImage image)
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
