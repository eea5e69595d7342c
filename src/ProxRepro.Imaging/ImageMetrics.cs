namespace ProxRepro.Imaging;

/// <summary>How close an image is to a reference. The peak is the range of the values, such as 255.</summary>
public static class ImageMetrics
{
    /// <summary>The side of the SSIM window.</summary>
    internal const int Window = 7;

    /// <summary>The peak signal-to-noise ratio 10 log₁₀(peak² / mean squared error), in decibels.</summary>
    public static double Psnr(NdArray reference, NdArray image, double peak)
    {
        Validate(reference, image, peak);
        return 20 * Math.Log10(peak * Math.Sqrt(reference.Length) / (reference - image).Norm());
    }

    /// <summary>
    /// The structural similarity with scikit-image's defaults: the mean over all channels and all whole 7×7 windows,
    /// with sample covariances, K₁ = 0.01 and K₂ = 0.03.
    /// </summary>
    public static double Ssim(NdArray reference, NdArray image, double peak)
    {
        Validate(reference, image, peak);
        var (planes, rows, columns) = (image.Shape.Planes, image.Shape.Rows, image.Shape.Columns);
        if (Math.Min(rows, columns) < Window)
        {
            throw new ArgumentException($"SSIM needs at least {Window}×{Window} pixels, but got {image.Shape}.");
        }

        double total = 0;
        var strips = new Moments[columns];
        for (int plane = 0; plane < planes; plane++)
        {
            for (int top = 0; top + Window <= rows; top++)
            {
                strips.AsSpan().Clear();
                for (int row = top; row < top + Window; row++)
                {
                    Span<double> x = reference.Row(plane, row), y = image.Row(plane, row);
                    for (int column = 0; column < columns; column++)
                    {
                        strips[column] += Moments.Of(x[column] / peak, y[column] / peak);
                    }
                }

                for (int left = 0; left + Window <= columns; left++)
                {
                    Moments window = default;
                    foreach (var strip in strips.AsSpan(left, Window))
                    {
                        window += strip;
                    }

                    total += window.Similarity();
                }
            }
        }

        return total / planes / (rows - Window + 1) / (columns - Window + 1);
    }

    private static void Validate(NdArray reference, NdArray image, double peak)
    {
        if (reference.Shape != image.Shape)
        {
            throw new ArgumentException(
                $"The image is {image.Shape} and the reference is {reference.Shape}. Give them the same size.");
        }

        if (!(peak > 0 && double.IsFinite(peak)))
        {
            throw new ArgumentException("The peak must be positive. Give the range of the values, such as 255.");
        }
    }

    /// <summary>The sums of x, y, x² + y² and xy over part of a window.</summary>
    private readonly record struct Moments(double X, double Y, double Squares, double Product)
    {
        public static Moments operator +(Moments a, Moments b) =>
            new(a.X + b.X, a.Y + b.Y, a.Squares + b.Squares, a.Product + b.Product);

        public static Moments Of(double x, double y) => new(x, y, (x * x) + (y * y), x * y);

        public double Similarity()
        {
            const double Count = Window * Window, C1 = 0.01 * 0.01, C2 = 0.03 * 0.03;
            double meanProduct = X * Y / (Count * Count), meanSquares = ((X * X) + (Y * Y)) / (Count * Count);
            double covariance = (Product - (Count * meanProduct)) / (Count - 1);
            double variances = (Squares - (Count * meanSquares)) / (Count - 1);
            return ((2 * meanProduct) + C1) * ((2 * covariance) + C2) / ((meanSquares + C1) * (variances + C2));
        }
    }
}
