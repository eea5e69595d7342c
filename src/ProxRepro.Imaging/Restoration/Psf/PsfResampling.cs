namespace ProxRepro.Imaging;

/// <summary>Brings a PSF of one plane to other pixels.</summary>
internal static class PsfResampling
{
    /// <summary>
    /// A PSF that was computed on a finer grid, at the pixels of the image. Each pixel gets the light of the fine ones
    /// that it covers, in proportion to their area. The middle of the fine frame, which for an even size lies between
    /// pixels, falls on the middle pixel.
    /// </summary>
    /// <param name="psf">One plane.</param>
    /// <param name="oversampling">The fine pixels along the side of a pixel.</param>
    public static NdArray Bin(NdArray psf, double oversampling)
    {
        if (oversampling is not (>= 1 and < double.PositiveInfinity))
        {
            throw new ArgumentException(
                "`PsfOversampling` is the PSF's pixels per pixel of the image. Give 1 or more.");
        }

        return BinRows(BinRows(psf, oversampling).Transposed(), oversampling).Transposed();
    }

    /// <summary>
    /// The PSF made narrower by a factor, about its centroid, so that it shifts the image no more or less.
    /// </summary>
    public static NdArray Shrink(NdArray psf, double factor)
    {
        var (middle, offset) = (PsfMoments.Middle(psf), PsfMoments.Of(psf).Offset);
        double down = middle.Row + offset[1], across = middle.Column + offset[2];
        return Resample(
            psf, psf.Shape, row => down + (factor * (row - down)), column => across + (factor * (column - across)));
    }

    /// <summary>A PSF with a sum of 1 on other pixels, given the old place of each new row and column.</summary>
    public static NdArray Resample(NdArray psf, Shape shape, Func<int, double> rowAt, Func<int, double> columnAt)
    {
        double Value(int row, int column) =>
            (uint)row < psf.Shape.Rows && (uint)column < psf.Shape.Columns ? psf[row, column] : 0;
        return PointSpread.Normalize(NdArray.FromFunction(
            shape, (_, row, column) => Math.Max(Interpolate(Value, rowAt(row), columnAt(column)), 0)));
    }

    /// <summary>The value between pixels, by cubic convolution (Keys, 1981).</summary>
    public static double Interpolate(Func<int, int, double> value, double row, double column)
    {
        static double Weight(double distance) => Math.Abs(distance) is var t && t < 1
            ? (((1.5 * t) - 2.5) * t * t) + 1
            : (((((-0.5 * t) + 2.5) * t) - 4) * t) + 2;
        double sum = 0;
        for (int r = (int)Math.Floor(row) - 1; r < row + 2; r++)
        {
            for (int c = (int)Math.Floor(column) - 1; c < column + 2; c++)
            {
                sum += Weight(r - row) * Weight(c - column) * value(r, c);
            }
        }

        return sum;
    }

    private static NdArray BinRows(NdArray psf, double factor)
    {
        int length = psf.Shape.Columns, radius = (int)Math.Ceiling((length / 2.0 / factor) - 0.5);
        return NdArray.FromFunction(new Shape(psf.Shape.Rows, (2 * radius) + 1), (_, row, column) =>
        {
            double from = (length / 2.0) + ((column - radius - 0.5) * factor), to = from + factor, sum = 0;
            for (int fine = (int)Math.Max(from, 0); fine < Math.Min(to, length); fine++)
            {
                sum += psf[row, fine] * (Math.Min(to, fine + 1) - Math.Max(from, fine));
            }

            return sum;
        });
    }
}
