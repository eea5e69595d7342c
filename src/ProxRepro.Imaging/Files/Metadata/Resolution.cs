namespace ProxRepro.Imaging;

/// <summary>Pixels per unit along a row and down a column.</summary>
/// <param name="X">Along a row.</param>
/// <param name="Y">Down a column.</param>
/// <param name="Unit">In nanometres, or null if only the ratio of the two is known.</param>
internal sealed record Resolution(double X, double Y, double? Unit)
{
    /// <summary>Null for the zeros, and the 1 by 1 with no unit, that mean "unknown".</summary>
    public static Resolution? Of(double? x, double? y, double? unit) =>
        Units.Positive(x) is { } across && Units.Positive(y) is { } down && (across, down, unit) is not (1, 1, null)
            ? new(across, down, unit)
            : null;

    /// <summary>The unit that TIFF and EXIF mean by a code.</summary>
    public static double? UnitOf(long code) => code switch { 2 => Units.Inch, 3 => Units.Centimetre, _ => null };

    public Resolution Per(double unit) => Unit is { } own ? new(X * (unit / own), Y * (unit / own), unit) : this;

    /// <summary>In whole numbers up to a limit; only the ratio is kept if they would be over 1% wrong.</summary>
    public (int X, int Y, bool HasUnit) Rounded(double unit, int limit)
    {
        var (x, y, own) = Per(unit);
        bool fits = new[] { x, y }.All(count => count <= limit && Math.Abs(Math.Round(count) - count) <= count / 100);
        double scale = fits ? 1 : 10000 / Math.Max(x, y);
        return ((int)Math.Ceiling((x * scale) - 0.5), (int)Math.Ceiling((y * scale) - 0.5), fits && own is not null);
    }
}
