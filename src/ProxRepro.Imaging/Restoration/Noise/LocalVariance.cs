using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>The variance of an image within a square about each pixel.</summary>
internal static class LocalVariance
{
    public static NdArray Of(NdArray image, int radius)
    {
        NdArray centred = image - NdArray.Filled(image.Shape, image.Sum() / image.Length), squares = centred.Clone();
        TensorPrimitives.Multiply(squares.AsSpan(), squares.AsSpan(), squares.AsSpan());
        NdArray mean = BoxMean(centred, radius), variance = BoxMean(squares, radius);
        for (int i = 0; i < variance.Length; i++)
        {
            variance[i] = Math.Max(variance[i] - (mean[i] * mean[i]), 0);
        }

        return variance;
    }

    /// <summary>The mean over a square about each pixel, as far as that lies in the image.</summary>
    public static NdArray BoxMean(NdArray image, int radius) => Sweep(Sweep(image, radius), radius);

    /// <summary>The running mean along the rows, transposed.</summary>
    private static NdArray Sweep(NdArray image, int radius)
    {
        var (rows, columns) = (image.Shape.Rows, image.Shape.Columns);
        var (result, sums) = (new NdArray(new Shape(columns, rows)), new double[columns + 1]);
        for (int row = 0; row < rows; row++)
        {
            var line = image.Row(0, row);
            for (int column = 0; column < columns; column++)
            {
                sums[column + 1] = sums[column] + line[column];
            }

            for (int column = 0; column < columns; column++)
            {
                int first = Math.Max(column - radius, 0), end = Math.Min(column + radius + 1, columns);
                result[column, row] = (sums[end] - sums[first]) / (end - first);
            }
        }

        return result;
    }
}
