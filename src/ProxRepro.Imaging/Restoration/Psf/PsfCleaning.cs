using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Turns a raw image of a point into a PSF: no background, no noise beyond its light, and the origin in the middle.
/// Planes are depth. A PSF without these flaws is returned as it is.
/// </summary>
internal static class PsfCleaning
{
    /// <summary>A smaller frame has no rim apart from the PSF itself.</summary>
    private const int SmallestFrame = 7;

    /// <summary>The core is the light above this share of the range, which leaves out background and noise.</summary>
    private const double CoreLevel = 0.2;

    /// <summary>
    /// Wrapping round must cut the core's second moment about the middle, and its width, to these shares. It cuts those
    /// of a PSF in the corner far more, and leaves those of a uniform box as they are.
    /// </summary>
    private const double MostWrappedMoment = 0.25, MostWrappedWidth = 0.7;

    /// <summary>The core shows in a small box, and faint wings in the larger ones.</summary>
    private static readonly int[] SupportRadii = [1, 3, 7];

    public static NdArray Clean(NdArray psf, List<Finding> findings)
    {
        int[] size = PsfMoments.Extents(psf.Shape);
        if (HasOriginInCorner(psf, size))
        {
            findings.Add(new("Psf", $"The PSF had its origin in the corner, and was moved to the middle."));
            psf = FftShift(psf);
        }

        if (size.Count(length => length >= SmallestFrame) < 2 || PsfBackground.Fit(psf) is not { } background)
        {
            return psf;
        }

        var light = psf - background.Values;
        double peak = TensorPrimitives.Max<double>(light.AsSpan());
        double level = background.Values.Sum() / psf.Length / peak, noise = background.Noise / peak;
        TensorPrimitives.Multiply(light.AsSpan(), Support(light, size, background.Noise).AsSpan(), light.AsSpan());
        findings.Add(new(
            "Psf", $"A background of {level:P2} of the peak, and noise of {noise:P2}, were taken off the PSF."));
        return light;
    }

    /// <summary>Whether the light is at the first pixel, and far more compact if the frame wraps round.</summary>
    private static bool HasOriginInCorner(NdArray psf, int[] size)
    {
        double least = TensorPrimitives.Min<double>(psf.AsSpan()), most = TensorPrimitives.Max<double>(psf.AsSpan());
        if (size.Max() < SmallestFrame || least == most)
        {
            return false;
        }

        var core = psf.Clone();
        foreach (ref double value in core.AsSpan())
        {
            value = Math.Max(value - least - (CoreLevel * (most - least)), 0);
        }

        var wrapped = PsfMoments.Of(FftShift(core));
        var plain = PsfMoments.Of(core);
        static double Moment(PsfMoments moments) => moments.Offset.Concat(moments.Spread).Sum(part => part * part);

        // Two lone points at the ends of a line are a double image.
        bool hasBody = psf[0] > least && core.Length - core.AsSpan().Count(0) > 2;
        return hasBody && Moment(wrapped) < MostWrappedMoment * Moment(plain)
            && wrapped.Spread.Sum() < MostWrappedWidth * plain.Spread.Sum();
    }

    /// <summary>Moves the first element to the middle, wrapping round.</summary>
    private static NdArray FftShift(NdArray psf)
    {
        static int Source(int at, int length) => (at + length - (length / 2)) % length;
        var shape = psf.Shape;
        return NdArray.FromFunction(shape, (plane, row, column) =>
            psf[Source(plane, shape.Planes), Source(row, shape.Rows), Source(column, shape.Columns)]);
    }

    /// <summary>
    /// 1 where the mean over some box is significant: one deviation above √(2 ln n), the universal threshold of Donoho
    /// and Johnstone (1994), which n values of pure noise hardly ever pass.
    /// </summary>
    private static NdArray Support(NdArray light, int[] size, double noise)
    {
        NdArray support = new(light.Shape), rest = light.Clone();
        double threshold = (Math.Sqrt(2 * Math.Log(light.Length)) + 1) * noise;
        threshold = Math.Max(threshold, PsfBackground.FloatRounding * TensorPrimitives.Max<double>(light.AsSpan()));
        foreach (int radius in SupportRadii)
        {
            var sums = BoxSums(rest, size, radius);
            double count = size.Aggregate(1.0, (product, length) => product * Math.Min(length, (2 * radius) + 1));
            for (int i = 0; i < sums.Length; i++)
            {
                (support[i], rest[i]) = sums[i] > threshold * Math.Sqrt(count) ? (1, 0) : (support[i], rest[i]);
            }
        }

        return support;
    }

    private static double[] BoxSums(NdArray array, int[] size, int radius)
    {
        double[] values = array.ToArray();
        for (int axis = 2, stride = 1; axis >= 0; stride *= size[axis--])
        {
            var sums = new double[values.Length];
            for (int i = 0; i < values.Length; i++)
            {
                int at = i / stride % size[axis];
                for (int k = -Math.Min(radius, at); k <= Math.Min(radius, size[axis] - 1 - at); k++)
                {
                    sums[i] += values[i + (k * stride)];
                }
            }

            values = sums;
        }

        return values;
    }
}
