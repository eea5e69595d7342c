namespace ProxRepro;

/// <summary>
/// How an array of a given shape lies in memory: as its pixels, or as the half spectrum of each plane, in which a row
/// holds the interleaved complex values of frequencies 0 to ⌊columns/2⌋ and then zeros.
/// The planes of a volume's multiplier are frequencies along the depth.
/// </summary>
internal readonly record struct Layout(Shape Shape, bool IsSpectrum = false, bool IsVolume = false)
{
    public int Frequencies => (Shape.Columns / 2) + 1;

    /// <summary>Elements per row. An odd number of cache lines spreads the columns over the cache.</summary>
    public int Pitch => IsSpectrum ? 8 * (((Frequencies + 3) / 4) | 1) : Shape.Columns;

    public int Planes => Shape.Planes;

    public int PlaneLength => Shape.Rows * Pitch;

    public int Length => Planes * PlaneLength;

    public Layout Transformed => this with { IsSpectrum = !IsSpectrum };

    /// <summary>The layout of one plane.</summary>
    public Layout Plane => new(new Shape(Shape.Rows, Shape.Columns), IsSpectrum);

    /// <summary>The same memory as one plane, with all planes' rows below each other.</summary>
    public Layout Tall => new(new Shape(Planes * Shape.Rows, Shape.Columns), IsSpectrum);

    public Layout Repeated(int planes) => new(new Shape(planes, Shape.Rows, Shape.Columns), IsSpectrum);
}
