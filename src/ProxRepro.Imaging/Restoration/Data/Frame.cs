namespace ProxRepro.Imaging;

/// <summary>How far a sample of an observation can be trusted.</summary>
internal enum PixelState : byte
{
    /// <summary>Valid data.</summary>
    Measured,

    /// <summary>A lower bound.</summary>
    Saturated,

    /// <summary>Unknown, and to be filled in.</summary>
    Masked,

    /// <summary>Wrong, and to be filled in.</summary>
    Outlier,

    /// <summary>NaN or a fill at the border: unknown, and copied to the result unchanged.</summary>
    Blank,
}

/// <summary>The stars or beads of one channel.</summary>
/// <param name="Width">Their FWHM in pixels.</param>
/// <param name="Psf">The PSF, as fitted to them. Optics and seeing give each colour its own width.</param>
internal sealed record ChannelStars(double Width, NdArray Psf);

/// <summary>One observation under inspection: its working values, and the state of each sample.</summary>
internal sealed class Frame
{
    private PixelState[]? states;

    /// <summary>Checks the observation, and marks what its mask and its NaNs say.</summary>
    public Frame(Observation observation, Shape shape)
    {
        (Source, Image) = (observation.WithFormat(), observation.Image);
        if (Shape != shape)
        {
            throw new ArgumentException($"The view is {Shape}, but the first is {shape}. Align and crop them.");
        }

        MissingPixels.RequireFit(observation.Missing, shape, "The mask");
        for (int plane = 0; plane < shape.Planes; plane++)
        {
            var values = Image.Plane(plane);
            Span<double> mask = observation.MissingByPlane is { } own ? own.Plane(plane)
                : observation.Missing is { } marks ? marks.AsSpan()
                : [];
            for (int i = 0; i < values.Length; i++)
            {
                bool isMasked = !mask.IsEmpty && mask[i] != 0;
                if (isMasked || !double.IsFinite(values[i]))
                {
                    Mark(plane, i, isMasked ? PixelState.Masked : PixelState.Blank);
                }
            }
        }

        if (Count(PixelState.Masked) + Count(PixelState.Blank) == shape.Length)
        {
            throw new ArgumentException(Count(PixelState.Blank) == 0
                ? "The mask marks every pixel as missing. Make the known pixels black."
                : "Every pixel is NaN, infinite or masked, so there is nothing to restore.");
        }
    }

    public Observation Source { get; }

    public Shape Shape => Source.Image.Shape;

    /// <summary>The source's own array until <see cref="Edit"/> copies it.</summary>
    public NdArray Image { get; private set; }

    /// <summary>One plane, with odd sizes and a sum of 1.</summary>
    public NdArray Psf { get; set; } = NdArray.Vector(1);

    /// <summary>The planes that are fields of stars or beads.</summary>
    public Dictionary<int, ChannelStars> Stars { get; } = [];

    public int BlurSize => Math.Max(Psf.Shape.Rows, Psf.Shape.Columns);

    /// <summary>Whether there were outliers, so that fainter ones are likely too.</summary>
    public bool HasOutliers { get; private set; }

    /// <summary>The values, safe to change: the caller's array is never written to.</summary>
    public NdArray Edit() => Image = ReferenceEquals(Image, Source.Image) ? Image.Clone() : Image;

    /// <summary>The states of a plane; empty if every sample of the frame is measured.</summary>
    public ReadOnlySpan<PixelState> States(int plane) =>
        states is null ? [] : states.AsSpan(plane * Shape.PlaneLength, Shape.PlaneLength);

    public bool IsKnown(int plane, int index) =>
        states is null || states[(plane * Shape.PlaneLength) + index] <= PixelState.Saturated;

    public void Mark(int plane, int index, PixelState state)
    {
        (states ??= new PixelState[Shape.Length])[(plane * Shape.PlaneLength) + index] = state;
        HasOutliers |= state == PixelState.Outlier;
    }

    public int Count(PixelState state) => states.AsSpan().Count(state);

    public int Count(PixelState state, int plane, Region region) => states is null ? 0 : Enumerable
        .Range(region.Top, region.Rows)
        .Sum(row => States(plane).Slice((row * Shape.Columns) + region.Left, region.Columns).Count(state));

    /// <summary>The least and the greatest known value of a plane.</summary>
    public (double Least, double Most) Extremes(int plane)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        var values = Image.Plane(plane);
        for (int i = 0; i < values.Length; i++)
        {
            if ((values[i] < least || values[i] > most) && IsKnown(plane, i))
            {
                (least, most) = (Math.Min(least, values[i]), Math.Max(most, values[i]));
            }
        }

        return (least, most);
    }

    /// <summary>Puts a smooth first guess at every unknown sample.</summary>
    public void FillHoles()
    {
        for (int plane = 0; plane < Shape.Planes; plane++)
        {
            if (States(plane).ContainsAnyExcept(PixelState.Measured, PixelState.Saturated))
            {
                HoleFill.Apply(Edit().Plane(plane), Where(plane, 1, Region.Of(Shape), IsUnknown, 0)!);
            }
        }
    }

    /// <summary>A part of one plane.</summary>
    public View Cut(int plane, Region region) =>
        ViewOf(region.Cut(Image, plane: plane), plane, 1, region) with { Psf = PsfOf(plane) };

    /// <summary>A mixture of some planes. A pixel is unknown or saturated if it is so in any of them.</summary>
    public View ViewOf(NdArray data, int firstPlane, int planes, Region region) =>
        new(data, Where(firstPlane, planes, region, IsUnknown, 0), Psf)
        {
            Saturated = Where(firstPlane, planes, region, state => state == PixelState.Saturated, 1),
            HasOutliers = HasOutliers,
        };

    private NdArray PsfOf(int plane) => Stars.GetValueOrDefault(plane)?.Psf ?? Psf;

    private static bool IsUnknown(PixelState state) => state > PixelState.Saturated;

    /// <summary>The mark where any plane passes the test and 1 − mark elsewhere; null if none does.</summary>
    private NdArray? Where(int firstPlane, int planes, Region region, Func<PixelState, bool> test, double mark)
    {
        NdArray? found = null;
        for (int line = 0; states is not null && line < planes * region.Rows; line++)
        {
            var (plane, row) = Math.DivRem(line, region.Rows);
            var part = States(firstPlane + plane)
                .Slice(((region.Top + row) * Shape.Columns) + region.Left, region.Columns);
            for (int column = part.IndexOfAnyExcept(PixelState.Measured); (uint)column < part.Length; column++)
            {
                if (part[column] != PixelState.Measured && test(part[column]))
                {
                    (found ??= NdArray.Filled(new Shape(region.Rows, region.Columns), 1 - mark))[row, column] = mark;
                }
            }
        }

        return found;
    }
}
