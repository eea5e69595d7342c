using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.PixelFormats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>
/// JPEG through ImageSharp. The JFIF and EXIF segments are handled here, since it puts 96 dpi in place of a missing
/// resolution, and copies that over the one in EXIF.
/// </summary>
internal static class JpegCodec
{
    private const int Quality = 98, JfifEnd = 20, JfifUnit = 13;

    private static ReadOnlySpan<byte> ExifName => "Exif\0\0"u8;

    public static StoredImage Read(byte[] file)
    {
        var frame = JpegFrame.Check(file);
        if (frame.IsPartlyInterleaved)
        {
            // ImageSharp returns wrong pixels for it.
            throw new InvalidDataException("partly interleaved JPEG is not supported. Rewrite it with jpegtran.");
        }

        byte[]? Segment(ReadOnlySpan<byte> name)
        {
            byte[] start = name.ToArray();
            return frame.Notes.Find(note => note.AsSpan().StartsWith(start))?[name.Length..];
        }

        int channels = frame.Components.Length == 1 ? 1 : 3;
        var image = ImageSharpPixels.Decode(frame.WithIntervalsRestated(file), channels, hasAlpha: false);
        var details = new FileDetails
        {
            // CMYK has been converted, so its profile no longer fits.
            ColorProfile = frame.Components.Length == 4 ? null : image.Details.ColorProfile,
            Resolution = Segment("JFIF\0"u8) is [_, _, var unit, var x1, var x0, var y1, var y0, ..]
                ? Resolution.Of((x1 << 8) | x0, (y1 << 8) | y0, Resolution.UnitOf(unit + 1))
                : null,
        };
        return ExifTags.Apply(image with { Details = details }, Segment(ExifName));
    }

    public static void Write(Stream stream, StoredImage image)
    {
        if (Math.Max(image.Rows, image.Columns) >= ushort.MaxValue)
        {
            throw new ArgumentException($"A side of a JPEG is under {ushort.MaxValue} pixels. Use .png or .tif.");
        }

        bool isGrey = image.Channels == 1;
        using var picture = isGrey ? ImageSharpPixels.ToPicture<L8>(image) : ImageSharpPixels.ToPicture<Rgb24>(image);
        picture.Metadata.IccProfile = image.Details.ColorProfile is { } profile ? new IccProfile(profile) : null;
        using var encoded = new MemoryStream();
        var colors = isGrey ? JpegColorType.Luminance : JpegColorType.YCbCrRatio444;
        picture.Save(encoded, new JpegEncoder { Quality = Quality, ColorType = colors });

        var file = encoded.GetBuffer().AsSpan(0, (int)encoded.Length);
        bool isMetric = image.Resolution is { Unit: Units.Centimetre, X: var across } && double.IsInteger(across);
        var (x, y, hasUnit) = image.Resolution?.Rounded(isMetric ? Units.Centimetre : Units.Inch, ushort.MaxValue)
            ?? (1, 1, false);
        file[JfifUnit] = (byte)(!hasUnit ? 0 : isMetric ? 2 : 1);
        WriteInt32BigEndian(file[(JfifUnit + 1)..], (x << 16) | y);
        stream.Write(file[..JfifEnd]);

        byte[] exif = ExifTags.ForJpeg(image);
        if (exif.Length + ExifName.Length + 2 is > 8 and <= ushort.MaxValue and var length)
        {
            stream.Write([0xFF, 0xE1, (byte)(length >> 8), (byte)length, .. ExifName, .. exif]);
        }

        stream.Write(file[JfifEnd..]);
    }
}
