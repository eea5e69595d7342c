using System.Globalization;
using System.Text.RegularExpressions;

namespace ProxRepro.Imaging;

/// <summary>The number in one cell of a text matrix, as programs and spreadsheets spell it.</summary>
internal static partial class TextNumber
{
    public static bool IsNumber(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Whether a cell holds a number rather than text or a gap.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) && !Missing().IsMatch(cell);

    /// <summary>An empty cell, NA and their like are NaN. The other mark may only group thousands.</summary>
    public static bool TryParse(string cell, char decimalMark, out double value)
    {
        if ((decimalMark == '.' || cell.AsSpan().IndexOfAny('.', ',') < 0) && TryParsePlain(cell, out value))
        {
            return true;
        }

        value = double.NaN;
        if (Missing().IsMatch(cell))
        {
            return true;
        }

        // Full-width forms are ASCII at a fixed offset.
        string text = string.Concat(cell.Select(
            letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter));
        text = text.Replace('\u2212', '-').Replace("\u221E", "Infinity", StringComparison.Ordinal);
        text = decimalMark == ',' ? string.Concat(text.Select(c => c switch { '.' => ',', ',' => '.', _ => c })) : text;
        text = Grouped().IsMatch(text) ? GroupMark().Replace(text, "") : text;
        return TryParsePlain(FortranExponent().Replace(ShortInfinity().Replace(text, "Infinity"), "e"), out value);
    }

    private static bool TryParsePlain(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    [GeneratedRegex(@"^(|[-+]?nan|#?n/?a|null|none)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,'\u2019\u00A0\u202F][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[,'\u2019\u00A0\u202F]")]
    private static partial Regex GroupMark();

    [GeneratedRegex("inf$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ShortInfinity();

    [GeneratedRegex("(?<=[0-9.])[dD](?=[-+][0-9])")]
    private static partial Regex FortranExponent();
}
