using MathNet.Numerics.Interpolation;
using ProxRepro.Engine.Kernels;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>A PSF of several planes as it was given, and the steps that make it fit for a volume.</summary>
/// <param name="Values">The image of a point.</param>
/// <param name="VoxelSize">Its depth, height and width in nanometres, as far as they are known.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record VolumePsf(NdArray Values, double?[] VoxelSize, string Name)
{
    /// <summary>Voxel sizes that differ by this share are the same size, rounded differently.</summary>
    private const double SameSize = 0.02;

    /// <summary>
    /// A PSF's voxels may be this many times finer or coarser than the volume's. Much finer ones point to a wrong
    /// calibration, and much coarser ones cannot be interpolated.
    /// </summary>
    private const double MostFiner = 8, MostCoarser = 1.5;

    /// <summary>The share of the light that may be cut off along each axis, to save time.</summary>
    private const double NegligibleLight = 0.001;

    /// <summary>Cutting off more than this share of the light is reported, and keeping less is an error.</summary>
    private const double NotableLight = 0.02;

    /// <summary>
    /// The radii beyond which a PSF is cut, since every tile is padded by them. Light from further away is a smooth
    /// haze, which stays in the result.
    /// </summary>
    private const int MostPlanes = 48, MostPixels = 64;

    public static Voxel LargestRadius(Voxel volume) => new(
        Math.Min(volume.Slice - 1, MostPlanes),
        Math.Min(volume.Row - 1, MostPixels),
        Math.Min(volume.Column - 1, MostPixels));

    /// <summary>The part about the middle that holds the light, with odd sizes and a sum of 1.</summary>
    public static NdArray Trim(NdArray psf, Voxel volume, List<Finding> findings)
    {
        var (size, middle, most) = (Voxel.Of(psf.Shape), PsfMoments.Middle(psf), LargestRadius(volume));
        double[][] light = [new double[middle.Slice + 1], new double[middle.Row + 1], new double[middle.Column + 1]];
        for (int i = 0; i < psf.Length; i++)
        {
            var (deep, down, across) = size.PositionOf(i) - middle;
            light[0][Math.Abs(deep)] += Math.Abs(psf[i]);
            light[1][Math.Abs(down)] += Math.Abs(psf[i]);
            light[2][Math.Abs(across)] += Math.Abs(psf[i]);
        }

        static int Radius(double[] light, int most) => Enumerable.Range(0, light.Length)
            .First(radius => radius == most || light[(radius + 1)..].Sum() <= NegligibleLight * light.Sum());

        // A single plane would blur each plane on its own.
        Voxel radius = new(
            Math.Max(Radius(light[0], most.Slice), 1), Radius(light[1], most.Row), Radius(light[2], most.Column));
        var kept = Cuboid.Around(middle, radius).Cut(psf);
        double share = kept.Sum() / psf.Sum();
        if (share < 1 - NotableLight)
        {
            findings.Add(share > NotableLight
                ? new("Psf", $"The PSF was cut to its middle {kept.Shape}, which holds {share:P0} of its light.")
                : throw new ArgumentException("The PSF has next to no light near its middle. Use `CenterPsf`."));
        }

        return kept * (1 / kept.Sum());
    }

    /// <summary>Cleaned, centred if that is asked for, and sampled at the voxel size of a volume.</summary>
    public NdArray Prepare(double?[] voxel, RestorationOptions options, List<Finding> findings)
    {
        var psf = PsfPreparation.Prepare(Values, options, findings, Name);
        double[] ratios = [.. voxel.Zip(VoxelSize, (wanted, own) =>
            wanted / own is { } ratio && Math.Abs(ratio - 1) > SameSize ? ratio : 1)];
        if (ratios.All(ratio => ratio == 1))
        {
            return psf;
        }

        static string Show(double?[] size) =>
            string.Join('×', size.Select(each => each is null ? "?" : Invariant($"{each:G4}")));
        string sizes = $"voxels of {Show(VoxelSize)} nm, and the volume of {Show(voxel)} nm";
        if (ratios.Any(ratio => ratio is > MostFiner or < 1 / MostCoarser))
        {
            throw new ArgumentException(
                $"{Name} has {sizes}, which is too different to resample. Record the bead like the volume, or "
                + "correct a wrong calibration with `PsfVoxelSize` or `VoxelSize`.");
        }

        findings.Add(new("Psf", $"The PSF had {sizes}, so it was resampled."));
        return Enumerable.Range(0, 3).Where(axis => ratios[axis] != 1)
            .Aggregate(psf, (each, axis) => Resample(each, axis, ratios[axis]));
    }

    /// <summary>
    /// Resamples along one axis by cubic splines, at a ratio times the old step. Planes are point samples. Pixels
    /// integrate over their width, so a wider pixel averages over √(ratio² − 1) old ones, which adds the missing blur.
    /// </summary>
    private static NdArray Resample(NdArray psf, int axis, double ratio)
    {
        int[] size = PsfMoments.Extents(psf.Shape);
        int length = size[axis], stride = size[(axis + 1)..].Aggregate(1, (product, each) => product * each);
        if (length == 1)
        {
            return psf;
        }

        int radius = (int)((length - 1) / 2 / ratio);
        size[axis] = (2 * radius) + 1;
        var result = new NdArray(new Shape(size));
        double half = axis > 0 && ratio > 1 ? Math.Sqrt((ratio * ratio) - 1) / 2 : 0;
        double[] places = [.. Enumerable.Range(-(length / 2), length)];
        for (int line = 0; line < psf.Length / length; line++)
        {
            var (outer, inner) = Math.DivRem(line, stride);
            var spline = CubicSpline.InterpolateNaturalSorted(
                places, [.. Enumerable.Range(0, length).Select(k => psf[(((outer * length) + k) * stride) + inner])]);
            for (int k = 0; k < size[axis]; k++)
            {
                double at = (k - radius) * ratio;
                double value = half > 0
                    ? spline.Integrate(Math.Max(at - half, places[0]), Math.Min(at + half, places[^1]))
                    : spline.Interpolate(at);
                result[(((outer * size[axis]) + k) * stride) + inner] = Math.Max(value, 0);
            }
        }

        return result;
    }
}
