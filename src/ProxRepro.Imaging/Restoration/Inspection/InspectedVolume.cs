using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>A volume whose planes were inspected as images are, and then put on disk.</summary>
internal sealed class InspectedVolume : IDisposable
{
    /// <summary>How the file marks the voxels that are to be filled in. Those that are handed back are NaN.</summary>
    private const double Masked = double.PositiveInfinity;

    /// <summary>The bytes for each pixel of a plane under inspection.</summary>
    private const int PixelBytes = 64;

    /// <summary>Values must keep clear of the ends of the range of floats.</summary>
    private const double FloatRange = 1e30;

    private readonly VoxelFile values;
    private double saturation = double.PositiveInfinity;

    public InspectedVolume(Voxel size, NdArray psf, string scratchFolder) =>
        (Size, Psf, values) = (size, psf, new(scratchFolder, size.Slice, new Shape(size.Row, size.Column)));

    public Voxel Size { get; }

    /// <summary>As <see cref="VolumePsf.Trim"/> returns it.</summary>
    public NdArray Psf { get; }

    /// <summary>The section through the middle of the PSF, as <see cref="PointSpread.Normalize"/> returns it.</summary>
    public NdArray Section => field ??= PointSpread.Normalize(Region.Of(Psf.Shape).Cut(Psf, plane: Enumerable
        .Range(0, Psf.Shape.Planes).MaxBy(plane => TensorPrimitives.Max<double>(Psf.Plane(plane)))));

    public double Least { get; private set; }

    public double Mean { get; private set; }

    public double Most { get; private set; }

    /// <summary>Whether all its values are the same, so that it says nothing of noise or blur.</summary>
    public bool IsBlank => Least == Most;

    /// <summary>Reads, inspects and stores all planes, several at a time.</summary>
    public void Load(
        Func<int, Observation> read,
        RestorationOptions options,
        long memory,
        List<Finding> findings,
        CancellationToken token)
    {
        var planes = new PlaneSummary[Size.Slice];
        int threads = (int)Math.Clamp(
            memory / PixelBytes / values.Plane.Length, 1, options.Threads ?? Environment.ProcessorCount);
        foreach (int[] batch in Enumerable.Range(0, Size.Slice).Chunk(threads))
        {
            options.Progress?.Invoke((double)batch[0] / Size.Slice);
            token.ThrowIfCancellationRequested();
            Observation[] observations = Array.ConvertAll(batch, each => read(each));
            Parallel.For(0, batch.Length, k => planes[batch[k]] = Store(batch[k], observations[k], options));
        }

        double known = planes.Sum(plane => (double)plane.Known);
        (Least, Mean, Most) = (planes.Min(p => p.Least), planes.Sum(p => p.Sum) / known, planes.Max(p => p.Most));
        if (known == 0 || Math.Max(-Least, Most) is > FloatRange or (> 0 and < 1 / FloatRange))
        {
            throw new ArgumentException(known == 0
                ? "Every voxel is NaN, infinite or masked, so there is nothing to restore."
                : "Its values are too large or too small for single precision. Rescale them.");
        }

        // A detector is full at one level, so a pile below the greatest value of the volume is chance.
        long saturated = planes.Where(p => options.Saturation is not null || p.Most == Most)
            .Sum(p => (long)p.Saturated);
        long blank = planes.Sum(plane => (long)plane.Blank), outliers = planes.Sum(plane => (long)plane.Outliers);
        saturation = saturated > 0 ? (float)(options.Saturation ?? Most) : saturation;
        (long Count, Finding Finding)[] found =
        [
            (blank, new("Missing", $"{blank:N0} values are NaN, infinite or a fill at the border, and stay so.")),
            (outliers, new("Outliers", $"{outliers:N0} values were too sharp to be data. -Skip Outliers keeps them.")),
            (saturated, new("Saturation",
                $"{saturated:N0} values are saturated at {saturation:G6}, and count as lower bounds.")),
        ];
        findings.AddRange(found.Where(each => each.Count > 0).Select(each => each.Finding));
    }

    /// <summary>A part of one plane, with a first guess at its unknown values.</summary>
    public View Cut(int plane, Region region)
    {
        var data = values.Read(plane, region);
        if (TensorPrimitives.Max<double>(data.AsSpan()) < saturation)
        {
            return new(data, null, Section);
        }

        NdArray known = new(data.Shape), saturated = new(data.Shape);
        for (int i = 0; i < data.Length; i++)
        {
            (known[i], saturated[i], data[i]) =
                double.IsFinite(data[i]) ? (1, data[i] >= saturation ? 1 : 0, data[i]) : (0, 0, Mean);
        }

        if (known.Sum() > 0)
        {
            HoleFill.Apply(data.AsSpan(), known);
        }

        return new(data, known, Section) { Saturated = saturated.Sum() > 0 ? saturated : null };
    }

    /// <summary>Puts back into a restored plane the original values that were no data.</summary>
    public void HandBack(int plane, ReadOnlySpan<double> original, Span<double> restored)
    {
        var stored = values.Read(plane).AsSpan();
        for (int i = 0; i < stored.Length; i++)
        {
            restored[i] = double.IsNaN(stored[i]) ? original[i] : restored[i];
        }
    }

    public void Dispose() => values.Dispose();

    private PlaneSummary Store(int plane, Observation observation, RestorationOptions options)
    {
        var (image, whole) = (observation.Image, Region.Of(values.Plane));
        bool IsMasked(int i) => observation.Missing is { } marks && marks[i] != 0;
        Frame? frame = null;
        if (Enumerable.Range(0, image.Length).Any(i => double.IsFinite(image[i]) && !IsMasked(i)))
        {
            frame = new Frame(observation, image.Shape) { Psf = Section };
            Inspector.InspectPixels(frame, options, [], default);
        }

        var stored = (frame?.Image ?? image).Clone();
        var states = frame is null ? [] : frame.States(0);
        var (known, sum, least, most) = (0, 0.0, double.MaxValue, double.MinValue);
        for (int i = 0; i < stored.Length; i++)
        {
            var state = !states.IsEmpty ? states[i]
                : frame is not null ? PixelState.Measured
                : IsMasked(i) ? PixelState.Masked
                : PixelState.Blank;
            double value = stored[i];
            if (state <= PixelState.Saturated)
            {
                (known, sum, least, most) = (known + 1, sum + value, Math.Min(least, value), Math.Max(most, value));
            }
            else
            {
                stored[i] = state == PixelState.Blank ? double.NaN : Masked;
            }
        }

        values.Write(plane, whole, stored);
        int outliers = states.Count(PixelState.Outlier), saturated = states.Count(PixelState.Saturated);
        return new(known, sum, least, most, stored.AsSpan().Count(double.NaN), outliers, saturated);
    }

    private readonly record struct PlaneSummary(
        int Known, double Sum, double Least, double Most, int Blank, int Outliers, int Saturated);
}
