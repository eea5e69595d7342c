using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace ProxRepro.Imaging;

/// <summary>Reads and writes images and matrices. Values are never rescaled.</summary>
public static partial class ImageFile
{
    /// <summary>Reads the stored values of a float64 .npy file or an 8-bit grey PNG.</summary>
    public static NdArray Read(string path)
    {
        if (IsNpy(path))
        {
            byte[] bytes = File.ReadAllBytes(path);
            int start = 10 + BitConverter.ToUInt16(bytes, 8);
            var header = NpyHeader().Match(Encoding.ASCII.GetString(bytes, 10, start - 10));
            return header.Success
                ? new NdArray(
                    new Shape([.. header.Groups[1].Captures.Select(extent => int.Parse(extent.Value, null))]),
                    MemoryMarshal.Cast<byte, double>(bytes.AsSpan(start)))
                : throw new InvalidDataException($"'{path}' is not a float64 array in C order.");
        }

        using var image = Image.Load<L8>(path);
        var pixels = new byte[image.Width * image.Height];
        image.CopyPixelDataTo(pixels);
        return new NdArray(new Shape(image.Height, image.Width), [.. pixels.Select(pixel => (double)pixel)]);
    }

    /// <summary>Writes a float64 .npy file, or an 8-bit grey PNG with the values rounded and clamped.</summary>
    public static void Write(string path, NdArray array) =>
        AtomicFile.Write(path, stream => stream.Write(IsNpy(path) ? EncodeNpy(array) : EncodePng(array)));

    internal static byte[] EncodePng(NdArray array)
    {
        byte[] pixels = [.. array.ToArray().Select(value => (byte)Math.Clamp(Math.Round(value), 0, 255))];
        using var image = Image.LoadPixelData<L8>(pixels, array.Shape.Columns, array.Shape.Rows);
        using var stream = new MemoryStream();
        image.Save(stream, new PngEncoder { ColorType = PngColorType.Grayscale, BitDepth = PngBitDepth.Bit8 });
        return stream.ToArray();
    }

    private static byte[] EncodeNpy(NdArray array)
    {
        string extents = string.Concat(array.Shape.ToArray().Select(extent => $"{extent}, "));
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({extents}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header),
            .. MemoryMarshal.AsBytes(array.AsSpan())];
    }

    private static bool IsNpy(string path) => path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"'<f8', 'fortran_order': False, 'shape': \((?:(\d+),? ?)+\)")]
    private static partial Regex NpyHeader();
}
