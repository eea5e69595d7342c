namespace ProxRepro.Imaging;

/// <summary>
/// A raw colour image, in which each 2×2 cell holds red, blue and two greens. Neighbours are different colours, so it
/// is restored as four planes of half the size.
/// </summary>
internal static class BayerMosaic
{
    private const int Planes = 4, SmallestSide = 16;

    /// <summary>
    /// In a scene or in noise, adjacent pixels differ no more than those two apart. In a mosaic they differ at least
    /// this many times as much, along both axes.
    /// </summary>
    private const double LeastAlternation = 1.3;

    /// <summary>The means of the greens differ by at most this share of the range of the four means.</summary>
    private const double MostGreenShare = 0.15;

    /// <summary>Cubic interpolation, by whose transpose a PSF is halved without getting wider.</summary>
    private static readonly double[] Cubic = [-1, 0, 9, 16, 9, 0, -1];

    /// <summary>Whether the file says that a view is a mosaic, or its values show it.</summary>
    public static bool IsIn(Observation view)
    {
        var (image, shape) = (view.Image, view.Image.Shape);
        if (shape.Planes > 1 || Math.Min(shape.Rows, shape.Columns) < SmallestSide)
        {
            return false;
        }

        // The steps across and down, to the next pixel and to the one after it.
        int[] offsets = [1, 2, shape.Columns, 2 * shape.Columns];
        double[] steps = new double[offsets.Length], sums = new double[Planes], counts = new double[Planes];
        bool IsKnown(int i) =>
            double.IsFinite(image[i]) && (view.Missing?.Length != image.Length || view.Missing[i] == 0);
        foreach (var region in Region.Samples(shape))
        {
            for (int n = 0, width = region.Columns - 2; n < (region.Rows - 2) * width; n++)
            {
                var (row, column) = (region.Top + (n / width), region.Left + (n % width));
                int i = (row * shape.Columns) + column, phase = (row % 2 * 2) + (column % 2);
                if (IsKnown(i) && IsKnown(i + 1) && IsKnown(i + 2)
                    && IsKnown(i + offsets[2]) && IsKnown(i + offsets[3]))
                {
                    (sums[phase], counts[phase]) = (sums[phase] + image[i], counts[phase] + 1);
                    for (int k = 0; k < steps.Length; k++)
                    {
                        steps[k] += Math.Abs(image[i + offsets[k]] - image[i]);
                    }
                }
            }
        }

        double[] means = [.. sums.Zip(counts, (sum, count) => sum / count)];
        double greens = Math.Min(Math.Abs(means[0] - means[3]), Math.Abs(means[1] - means[2]));
        return view.IsMosaic || (steps[0] > LeastAlternation * steps[1] && steps[2] > LeastAlternation * steps[3]
            && greens < MostGreenShare * (means.Max() - means.Min()));
    }

    /// <summary>A view as four bands. An odd last row or column is completed from the cell before it.</summary>
    public static Observation Split(Observation view, RestorationOptions options, List<Finding> findings)
    {
        MissingPixels.RequireFit(view.Missing, view.Image.Shape, "The mask");
        return view with
        {
            Image = Split(view.Image),
            Missing = null,
            MissingByPlane = view.Missing is { } marks ? Split(marks) : null,
            Psf = view.Psf is { } psf
                ? Halved(PsfPreparation.ForImage(psf, options, findings, oversampling: view.PsfOversampling))
                : null,
            PsfOversampling = 1,
            HasBands = true,
            IsMosaic = true,
        };
    }

    /// <summary>The mosaic of four planes.</summary>
    public static NdArray Merge(NdArray planes, Shape shape)
    {
        var mosaic = new NdArray(shape);
        for (int i = 0; i < mosaic.Length; i++)
        {
            var (row, column) = Math.DivRem(i, shape.Columns);
            mosaic[i] = planes[(row % 2 * 2) + (column % 2), row / 2, column / 2];
        }

        return mosaic;
    }

    /// <summary>The PSF of the planes at the pixels of the mosaic, so that it can be given for another one.</summary>
    public static NdArray Doubled(NdArray psf) => PsfResampling.Resample(
        psf,
        new Shape((2 * psf.Shape.Rows) - 1, (2 * psf.Shape.Columns) - 1),
        row => row / 2.0,
        column => column / 2.0);

    private static NdArray Split(NdArray mosaic)
    {
        var (rows, columns) = (mosaic.Shape.Rows, mosaic.Shape.Columns);
        var planes = new NdArray(new Shape(Planes, (rows + 1) / 2, (columns + 1) / 2));
        static int Inside(int at, int length) => at < length ? at : at - 2;
        for (int i = 0; i < planes.Length; i++)
        {
            var (plane, place) = Math.DivRem(i, planes.Shape.PlaneLength);
            var (row, column) = Math.DivRem(place, planes.Shape.Columns);
            planes[i] =
                mosaic[(Inside((2 * row) + (plane / 2), rows) * columns) + Inside((2 * column) + (plane % 2), columns)];
        }

        return planes;
    }

    /// <summary>A PSF with odd sides, on a grid of twice the step.</summary>
    private static NdArray Halved(NdArray psf)
    {
        var (down, across) = (psf.Shape.Rows / 2, psf.Shape.Columns / 2);
        var halved = new NdArray(new Shape((2 * ((down + 1) / 2)) + 1, (2 * ((across + 1) / 2)) + 1));
        static double Tap(int fine, int coarse) => Cubic.ElementAtOrDefault(fine - (2 * coarse) + (Cubic.Length / 2));
        for (int k = 0; k < halved.Length; k++)
        {
            var (row, column) = Math.DivRem(k, halved.Shape.Columns);
            (row, column) = (row - (halved.Shape.Rows / 2), column - (halved.Shape.Columns / 2));
            halved[k] = Math.Max(0, Enumerable.Range(0, psf.Length).Sum(i => psf[i]
                * Tap((i / psf.Shape.Columns) - down, row) * Tap((i % psf.Shape.Columns) - across, column)));
        }

        return halved;
    }
}
