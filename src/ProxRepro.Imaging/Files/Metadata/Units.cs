using System.Globalization;

namespace ProxRepro.Imaging;

/// <summary>Sizes and their units, as ImageJ, OME and FITS spell them.</summary>
internal static class Units
{
    public const double Inch = 2.54e7, Centimetre = 1e7, Metre = 1e9;

    /// <summary>The first spelling is OME's.</summary>
    private static readonly (double Nanometres, string[] Names)[] Lengths =
    [
        (1e-3, ["pm"]),
        (0.1, ["\u00C5", "\u212B", "A", "angstrom"]),
        (1, ["nm", "nanometer", "nanometre"]),
        (1e3, ["\u00B5m", "\u03BCm", "um", "micron", "micrometer", "micrometre"]),
        (1e6, ["mm", "millimeter", "millimetre"]),
        (Centimetre, ["cm", "centimeter", "centimetre"]),
        (Inch, ["in", "inch", "inche"]),
        (Metre, ["m", "meter", "metre"]),
        (1e12, ["km"]),
    ];

    public static double? Nanometres(string? unit) => Find(unit) is { Names: not null } found ? found.Nanometres : null;

    public static string? Symbol(string? unit) => Find(unit).Names?[0];

    public static double? Seconds(string? unit) => unit switch
    {
        null or "s" or "sec" or "second" or "seconds" => 1,
        "ns" => 1e-9,
        "us" or "\u00B5s" or "\u03BCs" => 1e-6,
        "ms" or "msec" => 1e-3,
        "min" => 60,
        "h" or "hr" or "hour" => 3600,
        _ => null,
    };

    /// <summary>Null unless it is positive and finite, since programs write 0 for "unknown".</summary>
    public static double? Positive(double? size) => size is > 0 and < double.PositiveInfinity ? size : null;

    public static double? Positive(string? text) => Positive(Finite(text));

    public static double? Finite(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    /// <summary>The last convergent of the continued fraction whose terms fit in 32 bits.</summary>
    public static (uint Top, uint Bottom) Fraction(double value)
    {
        value = Math.Clamp(value, 1.0 / int.MaxValue, int.MaxValue);
        (double Top, double Bottom) last = (1, 0), best = (Math.Floor(value), 1);
        for (double rest = value; Math.Abs((best.Top / best.Bottom) - value) > 1e-15 * value;)
        {
            rest = 1 / (rest - Math.Floor(rest));
            double top = (Math.Floor(rest) * best.Top) + last.Top;
            double bottom = (Math.Floor(rest) * best.Bottom) + last.Bottom;
            if (!(Math.Max(top, bottom) <= uint.MaxValue))
            {
                break;
            }

            (last, best) = (best, (top, bottom));
        }

        return ((uint)best.Top, (uint)best.Bottom);
    }

    private static (double Nanometres, string[]? Names) Find(string? unit) =>
        Array.Find(Lengths, length => length.Names.Contains(unit?.TrimEnd('s'), StringComparer.OrdinalIgnoreCase));
}
