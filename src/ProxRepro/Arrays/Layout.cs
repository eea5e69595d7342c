namespace ProxRepro;

/// <summary>
/// How an array of a given shape lies in memory: as its pixels, or as the half spectrum of each plane, in which a row
/// holds the interleaved complex values of frequencies 0 to ⌊columns/2⌋ and then zeros.
/// </summary>
internal readonly record struct Layout(Shape Shape, bool IsSpectrum = false)
{
    public int Frequencies => (Shape.Columns / 2) + 1;

    /// <summary>Doubles per row. Spectra take an odd number of cache lines, so columns spread over the cache.</summary>
    public int Pitch => IsSpectrum ? 8 * (((Frequencies + 3) / 4) | 1) : Shape.Columns;

    public int Planes => Shape.Planes;

    public int PlaneLength => Shape.Rows * Pitch;

    public int Length => Planes * PlaneLength;

    public Layout Transformed => this with { IsSpectrum = !IsSpectrum };

    /// <summary>The layout of one plane.</summary>
    public Layout Plane => this with { Shape = new Shape(Shape.Rows, Shape.Columns) };
}
