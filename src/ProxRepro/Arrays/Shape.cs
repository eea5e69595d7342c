namespace ProxRepro;

/// <summary>
/// The extents of a row-major array of rank 1 to 3: (columns), (rows, columns) or (planes, rows, columns).
/// Planes hold colour channels or the components of a gradient.
/// </summary>
public readonly record struct Shape
{
    /// <summary>Creates a shape from one to three positive extents, slowest axis first.</summary>
    public Shape(params int[] extents)
    {
        ArgumentNullException.ThrowIfNull(extents);
        if (extents.Length is < 1 or > 3 || extents.Any(extent => extent < 1))
        {
            throw new ArgumentException(
                $"A shape takes one to three positive extents, but got ({string.Join(", ", extents)}).");
        }

        if (extents.Aggregate(1.0, (product, extent) => product * extent) > Array.MaxLength / 2)
        {
            throw new ArgumentException(
                $"The shape {string.Join('×', extents)} has over {Array.MaxLength / 2} elements. Work in tiles.");
        }

        Rank = extents.Length;
        Columns = extents[^1];
        Rows = Rank > 1 ? extents[^2] : 1;
        Planes = Rank > 2 ? extents[0] : 1;
    }

    /// <summary>The number of axes.</summary>
    public int Rank { get; }

    /// <summary>The first extent of a rank-3 shape, and otherwise 1.</summary>
    public int Planes { get; }

    /// <summary>The last extent but one; 1 for a vector.</summary>
    public int Rows { get; }

    /// <summary>The last extent.</summary>
    public int Columns { get; }

    /// <summary>The number of elements.</summary>
    public int Length => Planes * Rows * Columns;

    internal int PlaneLength => Rows * Columns;

    /// <summary>The extents, slowest axis first.</summary>
    public int[] ToArray() => new[] { Planes, Rows, Columns }[^Rank..];

    /// <summary>The extents joined by ×.</summary>
    public override string ToString() => string.Join('×', ToArray());

    /// <summary>The same planes and rank with another image size.</summary>
    internal Shape WithImageSize(int rows, int columns) => Rank switch
    {
        1 when rows == 1 => new(columns),
        3 => new(Planes, rows, columns),
        _ => new(rows, columns),
    };
}
