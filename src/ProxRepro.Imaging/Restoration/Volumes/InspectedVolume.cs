using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>A volume whose planes were each inspected as an image is, and then put in a store.</summary>
internal sealed class InspectedVolume
{
    /// <summary>
    /// How the store marks the voxels that are to be filled in. Those that stay as they came are NaN.
    /// </summary>
    private const double Masked = double.PositiveInfinity;

    /// <summary>The bytes for each pixel of a plane under inspection: about eight arrays of doubles.</summary>
    private const int PixelBytes = 64;

    /// <summary>Values must keep clear of the ends of the range of floats, 10^±38.</summary>
    private const double FloatRange = 1e30;

    private readonly VoxelStore values;
    private readonly double saturation = double.PositiveInfinity;

    /// <summary>The plane of the PSF that is in focus, which the planes are inspected with.</summary>
    private readonly NdArray focusedPsf;

    /// <summary>Reads, inspects and stores all planes, several at a time.</summary>
    public InspectedVolume(
        Func<int, Observation> read,
        VoxelStore store,
        VolumePlan plan,
        RestorationOptions options,
        List<Finding> findings,
        CancellationToken cancellation)
    {
        (values, Psf) = (store, plan.Psf);
        int focus = Enumerable.Range(0, Psf.Shape.Planes)
            .MaxBy(plane => TensorPrimitives.Max<double>(Psf.Plane(plane)));
        focusedPsf = PointSpread.Normalize(Region.Of(Psf.Shape).Cut(Psf, plane: focus));
        var planes = new PlaneSummary[Size.Slice];
        int threads = (int)Math.Clamp(
            plan.Memory / PixelBytes / Size.Row / Size.Column, 1, options.Threads ?? Environment.ProcessorCount);
        foreach (int[] batch in Enumerable.Range(0, Size.Slice).Chunk(threads))
        {
            options.Progress?.Invoke((double)batch[0] / Size.Slice);
            Observation[] seen = Array.ConvertAll(batch, each => read(each));
            void Inspect(int k) => planes[batch[k]] = Store(batch[k], seen[k], options, cancellation);
            Workers.For(batch.Length, threads, Inspect, cancellation);
        }

        double known = planes.Sum(plane => (double)plane.Known);
        (Least, Mean, Most) = (planes.Min(p => p.Least), planes.Sum(p => p.Sum) / known, planes.Max(p => p.Most));
        if (known == 0 || Math.Max(-Least, Most) is > FloatRange or (> 0 and < 1 / FloatRange))
        {
            throw new ArgumentException(known == 0
                ? "Every voxel is NaN, infinite or masked, so there is nothing to restore."
                : "Its values are too large or too small for single precision. Rescale them.");
        }

        // A detector saturates at one level, so a pile below the greatest value of the volume is chance.
        var found = planes.SelectMany(plane => plane.Findings.Where(
            finding => finding.Topic != Saturation.Topic || options.Saturation is not null || plane.Most == Most));
        findings.AddRange(found);
        if (found.Any(finding => finding.Topic == Saturation.Topic))
        {
            saturation = (float)(options.Saturation ?? Most);
        }
    }

    public Voxel Size => values.Size;

    public NdArray Psf { get; }

    public double Least { get; }

    public double Mean { get; }

    public double Most { get; }

    /// <summary>Whether all its values are the same, so that it says nothing about noise or blur.</summary>
    public bool IsConstant => Least == Most;

    /// <summary>A part of one plane, with a first guess at its unknown values.</summary>
    public View Cut(int plane, Region region)
    {
        var data = values.Read(plane, region);
        if (TensorPrimitives.Max<double>(data.AsSpan()) < saturation)
        {
            return new(data, null, focusedPsf);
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

        return new(data, known, focusedPsf) { Saturated = saturated.Sum() > 0 ? saturated : null };
    }

    /// <summary>A block of several planes, with the whole PSF.</summary>
    public View Cut(Cuboid place)
    {
        var data = new NdArray(place.Shape);
        NdArray? known = null, saturated = null;
        for (int plane = 0; plane < place.Planes; plane++)
        {
            var part = Cut(place.First + plane, place.Face);
            part.Data.AsSpan().CopyTo(data.Plane(plane));
            part.Known?.AsSpan().CopyTo((known ??= NdArray.Filled(data.Shape, 1)).Plane(plane));
            part.Saturated?.AsSpan().CopyTo((saturated ??= new(data.Shape)).Plane(plane));
        }

        return new(data, known, Psf) { Saturated = saturated };
    }

    /// <summary>Copies into a restored plane the original values that were no data, such as NaN.</summary>
    public void KeepBlanks(int plane, Func<NdArray> readOriginal, NdArray restored)
    {
        var stored = values.Read(plane, values.Face).AsSpan();
        NdArray? original = null;
        for (int i = 0; i < stored.Length; i++)
        {
            restored[i] = double.IsNaN(stored[i]) ? (original ??= readOriginal())[i] : restored[i];
        }
    }

    private PlaneSummary Store(int plane, Observation seen, RestorationOptions options, CancellationToken cancellation)
    {
        bool IsMasked(int i) => seen.Missing is { } marks && marks[i] != 0;
        var (image, findings) = (seen.Image, new List<Finding>());

        // A frame needs some known pixel, and a plane of a volume need not have any.
        Frame? frame = null;
        if (Enumerable.Range(0, image.Length).Any(i => double.IsFinite(image[i]) && !IsMasked(i)))
        {
            frame = new Frame(seen, image.Shape) { Psf = focusedPsf };
            Inspector.Inspect(frame, options, findings, cancellation);
        }
        else
        {
            findings.AddRange(Inspector.NotFinite(Enumerable.Range(0, image.Length).Count(i => !IsMasked(i))));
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

        values.Write(plane, values.Face, stored);
        return new(known, sum, least, most, findings);
    }

    private readonly record struct PlaneSummary(
        int Known, double Sum, double Least, double Most, List<Finding> Findings);
}
