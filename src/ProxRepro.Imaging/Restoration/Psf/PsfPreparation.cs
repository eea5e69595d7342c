using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Makes a given PSF fit for use, for an image or a volume: checked, cleaned and centred.</summary>
internal static class PsfPreparation
{
    /// <summary>In pixels. A smaller offset can come from an even size, or from a bead between two pixels.</summary>
    private const double LeastOffset = 1.5;

    /// <summary>A trail has no natural centre, so it is off centre only beyond this many of its deviations.</summary>
    private const double LeastTrailOffset = 2;

    /// <summary>The PSF of an image: one plane with odd sizes and a sum of 1. Colours are summed.</summary>
    public static NdArray ForImage(
        NdArray psf,
        RestorationOptions options,
        List<Finding> findings,
        string name = "The PSF",
        double? oversampling = null)
    {
        psf = PointSpread.Grey(psf, name);
        if (oversampling is { } factor and not 1)
        {
            psf = PsfResampling.Bin(psf, factor);
            findings.Add(
                new("Psf", $"The PSF was {factor:G4} times oversampled, and was binned to the image's pixels."));
        }

        return PointSpread.Normalize(Prepare(psf, options, findings, name));
    }

    /// <summary>The PSF, whose planes are depth, cleaned and with a sum of 1; centred if the options ask.</summary>
    public static NdArray Prepare(NdArray psf, RestorationOptions options, List<Finding> findings, string name)
    {
        _ = PointSpread.Grey(psf, name);
        psf = options.Takes(AutomaticSteps.PsfCleaning) ? PsfCleaning.Clean(psf, findings) : psf;
        var projection = PointSpread.Normalize(psf, name);
        return Center(psf.Shape.Planes == 1 ? projection : psf * (1 / psf.Sum()), options.CenterPsf, findings);
    }

    /// <summary>Centres the PSF by whole pixels if asked, and otherwise warns if it is off centre.</summary>
    private static NdArray Center(NdArray psf, bool isAsked, List<Finding> findings)
    {
        bool hasDepth = psf.Shape.Planes > 1;
        var (offset, spread) = PsfMoments.Of(hasDepth ? Core(psf) : psf);
        int[] shift = [.. offset.Select(part => (int)Math.Round(part))];
        string place = (hasDepth ? $"{shift[0]} planes, " : "") + $"{shift[1]} rows and {shift[2]} columns";
        if (isAsked && shift.Any(part => part != 0))
        {
            findings.Add(new("Psf", $"The PSF lay {place} from its middle, and was centred."));
            var middle = PsfMoments.Middle(psf);
            return Cuboid.Around(
                new Voxel(middle.Slice + shift[0], middle.Row + shift[1], middle.Column + shift[2]),
                new Voxel(
                    middle.Slice + Math.Abs(shift[0]),
                    middle.Row + Math.Abs(shift[1]),
                    middle.Column + Math.Abs(shift[2]))).Cut(psf);
        }

        double distance = Math.Max(Math.Abs(offset[0]), double.Hypot(offset[1], offset[2]));
        if (distance >= LeastOffset
            && (hasDepth || PsfMoments.IsSpot(psf) || distance > LeastTrailOffset * spread[1..].Max()))
        {
            findings.Add(new(
                "Psf",
                $"The PSF lies {place} from its middle, which shifts the result. `CenterPsf` prevents that.",
                isWarning: true));
        }

        return psf;
    }

    /// <summary>
    /// The part above half the maximum. Light out of focus fills the frame wherever the point lies, and would pull the
    /// centroid to the middle.
    /// </summary>
    private static NdArray Core(NdArray psf)
    {
        var core = psf - NdArray.Filled(psf.Shape, TensorPrimitives.Max<double>(psf.AsSpan()) / 2);
        TensorPrimitives.Max(core.AsSpan(), 0, core.AsSpan());
        return core;
    }
}
