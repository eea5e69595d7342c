using System.Numerics.Tensors;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>Turns arrays into the 8-bit PNG files that a report embeds.</summary>
internal static class Pictures
{
    /// <summary>The first three planes are shown as colour; of fewer, the first is shown as grey.</summary>
    public static int Channels(Shape shape) => shape.Planes >= 3 ? 3 : 1;

    /// <summary>Encodes a part of an image. NaN is black.</summary>
    /// <param name="image">The values.</param>
    /// <param name="part">What to show.</param>
    /// <param name="tone">Maps a value to a brightness, from 0 to 1.</param>
    /// <param name="reduction">The side of the squares that are averaged into one pixel.</param>
    public static byte[] Png(NdArray image, Region part, Func<double, double> tone, int reduction = 1)
    {
        int height = Math.Min(reduction, part.Rows), width = Math.Min(reduction, part.Columns);
        double Level(int plane, int row, int column)
        {
            double sum = 0;
            for (int k = 0; k < height; k++)
            {
                var line = image.Row(plane, part.Top + (row * height) + k);
                sum += TensorPrimitives.Sum<double>(line.Slice(part.Left + (column * width), width));
            }

            return byte.MaxValue * double.MaxNumber(tone(sum / (height * width)), 0);
        }

        var (rows, columns) = (part.Rows / height, part.Columns / width);
        var shape = Channels(image.Shape) == 3 ? new Shape(3, rows, columns) : new Shape(rows, columns);
        return ImageFile.EncodePng(NdArray.FromFunction(shape, Level));
    }
}
