using System.Numerics.Tensors;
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
    /// <summary>
    /// Voxels may differ by a rounding. A PSF may be this many times finer, or coarser, than its volume.
    /// </summary>
    private const double Rounding = 0.02, Finest = 8, Coarsest = 1.5;

    /// <summary>
    /// The shares of the light that may be cut off along an axis for speed, and in all without a word.
    /// </summary>
    private const double Negligible = 0.001, Notable = 0.02;

    /// <summary>
    /// How far a PSF may reach. Light from further away is a smooth haze, which is left in the result.
    /// </summary>
    public static Voxel LargestReach(Voxel volume) =>
        new(Math.Min(volume.Slice - 1, 48), Math.Min(volume.Row - 1, 64), Math.Min(volume.Column - 1, 64));

    /// <summary>The middle voxel, which in a PSF of odd sizes is also its reach.</summary>
    public static Voxel Middle(NdArray psf) => new(psf.Shape.Planes / 2, psf.Shape.Rows / 2, psf.Shape.Columns / 2);

    /// <summary>The part about the middle that holds the light, with odd sizes and a sum of 1.</summary>
    public static NdArray Trim(NdArray psf, Voxel volume, List<Finding> findings)
    {
        var (size, middle, most) = (Voxel.Of(psf.Shape), Middle(psf), LargestReach(volume));
        double[][] light = [new double[middle.Slice + 1], new double[middle.Row + 1], new double[middle.Column + 1]];
        for (int i = 0; i < psf.Length; i++)
        {
            var (deep, down, across) = size.PositionOf(i) - middle;
            light[0][Math.Abs(deep)] += Math.Abs(psf[i]);
            light[1][Math.Abs(down)] += Math.Abs(psf[i]);
            light[2][Math.Abs(across)] += Math.Abs(psf[i]);
        }

        static int Reach(double[] light, int most) => Enumerable.Range(0, light.Length)
            .First(reach => reach == most || light[(reach + 1)..].Sum() <= Negligible * light.Sum());

        // A single plane would blur each plane on its own.
        Voxel reach = new(
            Math.Max(Reach(light[0], most.Slice), 1), Reach(light[1], most.Row), Reach(light[2], most.Column));
        var kept = Cuboid.Around(middle, reach).Cut(psf);
        double share = kept.Sum() / psf.Sum();
        if (share < 1 - Notable)
        {
            findings.Add(share > Notable
                ? new("Psf", $"The PSF was cut to its middle {kept.Shape}, which holds {share:P0} of its light.")
                : throw new ArgumentException("The PSF has next to no light near its middle. Add -CenterPsf."));
        }

        return kept * (1 / kept.Sum());
    }

    /// <summary>Cleaned, centred if that is asked for, and sampled at the voxel size of a volume.</summary>
    public NdArray Prepare(double?[] voxel, RestorationOptions options, List<Finding> findings)
    {
        _ = PointSpread.Grey(Values, Name);
        var psf = options.Takes(AutomaticSteps.PsfCleaning) ? PsfCleaning.Clean(Values, findings) : Values;
        _ = PointSpread.Normalize(psf, Name);
        psf = Center(psf, options.CenterPsf, findings);
        double[] ratios = [.. voxel.Zip(VoxelSize, (wanted, own) =>
            wanted / own is { } ratio && Math.Abs(ratio - 1) > Rounding ? ratio : 1)];
        if (ratios.All(ratio => ratio == 1))
        {
            return psf;
        }

        static string Show(double?[] size) =>
            string.Join('×', size.Select(each => each is null ? "?" : Invariant($"{each:G4}")));
        string sizes = $"voxels of {Show(VoxelSize)} nm, and the volume of {Show(voxel)} nm";
        if (ratios.Any(ratio => ratio is > Finest or < 1 / Coarsest))
        {
            throw new ArgumentException(
                $"{Name} has {sizes}, which is too different to resample. Record the bead like the volume, or "
                + "correct a wrong calibration with -PsfVoxelSize or -VoxelSize.");
        }

        findings.Add(new("Psf", $"The PSF had {sizes}, so it was resampled."));
        return Enumerable.Range(0, 3).Where(axis => ratios[axis] != 1)
            .Aggregate(psf, (each, axis) => Resample(each, axis, ratios[axis]));
    }

    /// <summary>
    /// Out of focus, light fills the frame wherever the point lies, so only the bright core says where.
    /// </summary>
    private static NdArray Center(NdArray psf, bool isAsked, List<Finding> findings)
    {
        var core = psf - NdArray.Filled(psf.Shape, TensorPrimitives.Max<double>(psf.AsSpan()) / 2);
        TensorPrimitives.Max(core.AsSpan(), 0, core.AsSpan());
        double[] offset = PsfMoments.Of(core).Offset;
        int[] shift = [.. offset.Select(part => (int)Math.Round(part))];
        string place = $"{shift[0]} planes, {shift[1]} rows and {shift[2]} columns from its middle";
        if (isAsked && shift.Any(part => part != 0))
        {
            findings.Add(new("Psf", $"The PSF lay {place}, and was centred."));
            var middle = Middle(psf);
            return Cuboid.Around(middle - new Voxel(-shift[0], -shift[1], -shift[2]), middle).Cut(psf);
        }

        if (offset.Any(part => Math.Abs(part) >= PsfMoments.LeastOffset))
        {
            findings.Add(new(
                "Psf",
                $"The PSF lies {place}, so the result is shifted. Add -CenterPsf if that is not meant.",
                isWarning: true));
        }

        return psf;
    }

    /// <summary>
    /// Samples a spline through each line at a ratio times the old step. A plane is a sample, but a pixel gathers light
    /// over its width, so a wider one averages over as much as adds the missing variance.
    /// </summary>
    private static NdArray Resample(NdArray psf, int axis, double ratio)
    {
        int[] size = PsfMoments.Extents(psf.Shape);
        int length = size[axis], stride = size[(axis + 1)..].Aggregate(1, (product, each) => product * each);
        if (length == 1)
        {
            return psf;
        }

        int reach = (int)((length - 1) / 2 / ratio);
        size[axis] = (2 * reach) + 1;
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
                double at = (k - reach) * ratio;
                double value = half > 0
                    ? spline.Integrate(Math.Max(at - half, places[0]), Math.Min(at + half, places[^1]))
                    : spline.Interpolate(at);
                result[(((outer * size[axis]) + k) * stride) + inner] = Math.Max(value, 0);
            }
        }

        return result;
    }
}
