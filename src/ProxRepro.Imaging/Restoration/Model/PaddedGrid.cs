using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// The grid of the unknown: the observed frame with a margin on every side. The scene in the margin is solved for too,
/// so a periodic convolution never wraps observed light round (Almeida and Figueiredo, Deconvolving images with unknown
/// boundaries, 2013).
/// </summary>
internal sealed class PaddedGrid
{
    /// <summary>Sides are multiples of this, which suits the real FFT and whole vectors.</summary>
    public const int UsualMultiple = 4;

    /// <summary>
    /// In a volume, this many voxels beyond a side belong to it alone. Opposite sides share the rest of their margins,
    /// whose light is diffuse, to save memory.
    /// </summary>
    private const int OwnMargin = 8;

    private readonly Cuboid frame, whole;
    private readonly NdArray[] psfs;
    private readonly Convolution?[] blurs;

    /// <summary>The grid for some views of one size, with sides that are multiples of a number.</summary>
    public PaddedGrid(View[] views, int multiple)
    {
        var seen = Voxel.Of(views[0].Data.Shape);
        Voxel[] radii = [.. views.Select(view => PsfMoments.Middle(view.Psf))];
        bool isVolume = seen.Slice > 1;
        int Side(int length, int radius) => FastLength(length + Margins(radius, isVolume), multiple);
        Voxel size = new(
            isVolume ? Side(seen.Slice, radii.Max(radius => radius.Slice)) : 1,
            Side(seen.Row, radii.Max(radius => radius.Row)),
            Side(seen.Column, radii.Max(radius => radius.Column)));
        Voxel spare = size - seen, corner = new(spare.Slice / 2, spare.Row / 2, spare.Column / 2);
        (frame, whole) = (Cuboid.At(corner, seen), Cuboid.At(default(Voxel) - corner, size));
        psfs = [.. views.Select(view => view.Psf)];
        blurs = [.. views.Select(view => view.Psf.Length > 1 ? new Convolution(view.Psf, Shape) : null)];
    }

    public Shape Shape => whole.Shape;

    /// <summary>The two margins along an axis together, for the radius of the PSF along it.</summary>
    public static int Margins(int radius, bool isVolume) => radius + (isVolume ? Math.Min(radius, OwnMargin) : radius);

    /// <summary>The least multiple from <paramref name="length"/> up with no prime factor above 7.</summary>
    public static int FastLength(int length, int multiple)
    {
        static int Without(int n, int prime) => n % prime == 0 ? Without(n / prime, prime) : n;
        int count = (length + multiple - 1) / multiple;
        while (Without(Without(Without(Without(count, 2), 3), 5), 7) > 1)
        {
            count++;
        }

        return count * multiple;
    }

    /// <summary>Whether it is the grid of these views too, which have its size and the very same PSFs.</summary>
    public bool Fits(View[] views) =>
        views[0].Data.Shape == frame.Shape && views.Select(view => view.Psf).SequenceEqual(psfs);

    /// <summary>The blur of a view on this grid; null if it has none.</summary>
    public Convolution? Blur(int view) => blurs[view];

    /// <summary>An array of the frame's size, with its nearest values in the margin.</summary>
    public NdArray Extend(NdArray values) => whole.Cut(values, extend: true);

    /// <summary>An array of the frame's size, with zeros in the margin.</summary>
    public NdArray Pad(NdArray values) => whole.Cut(values);

    /// <summary>A value for each index within the frame, with zeros in the margin.</summary>
    public NdArray Tabulate(Func<int, double> value)
    {
        var (values, face) = (new NdArray(Shape), frame.Face);
        for (int line = 0, index = 0; line < frame.Planes * face.Rows; line++)
        {
            var row = values.Row(frame.First + (line / face.Rows), face.Top + (line % face.Rows));
            foreach (ref double element in row.Slice(face.Left, face.Columns))
            {
                element = value(index++);
            }
        }

        return values;
    }

    /// <summary>The part of the unknown that lies within the frame.</summary>
    public NdArray Crop(NdArray x) => frame.Cut(x);
}
