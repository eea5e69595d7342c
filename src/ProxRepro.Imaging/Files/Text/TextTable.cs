using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;

namespace ProxRepro.Imaging;

/// <summary>The cells of a text file, whatever its encoding and separator, without blank lines and comments.</summary>
internal sealed partial record TextTable(char Separator, List<TextTable.Row> Rows)
{
    private const int ProbedLines = 16;

    /// <summary>In order of preference, so that a comma counts as a decimal mark when another separator fits.</summary>
    private const string Separators = ";\t|, ";

    public static TextTable Parse(byte[] file)
    {
        string text = Decode(file);
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InvalidDataException("it is not text. Save it as CSV, or give it the extension of its format.");
        }

        var lines = text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => (Number: index + 1, Text: Brackets().Replace(line, "")))
            .Where(line => !Ignored().IsMatch(line.Text))
            .ToList();
        string[] probe = [.. lines.TakeLast(ProbedLines).Select(line => line.Text)];
        char separator = Separators
            .Where(candidate => probe.Any(line => Split(line, candidate).Count(TextNumber.IsValue) > 1))
            .DefaultIfEmpty(Separators.FirstOrDefault(candidate => probe.Any(line => Separates(line, candidate)), ';'))
            .MaxBy(candidate => probe.Count(line => Split(line, candidate).All(TextNumber.IsNumber)));
        return new(separator, [.. lines
            .Select(line => new Row(line.Number, Split(line.Text, separator), line.Text.StartsWith('"')))
            .Where(row => row.Cells.Any(cell => cell.Length > 0))]);
    }

    private static bool Separates(string line, char separator) =>
        Split(line, separator) is { Length: > 1 } cells
        && TextNumber.IsNumber(cells[^1]) && cells.Any(TextNumber.IsValue);

    private static string Decode(byte[] file)
    {
        // A byte-order mark overrides this guess. Code pages differ only in titles and labels, which are dropped.
        var guess = file switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(file) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(file), guess, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private static string[] Split(string line, char separator)
    {
        if (separator == ' ')
        {
            return [.. line.TrimEnd(' ', ';').Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => cell.Trim('"'))];
        }

        var options = new CsvReaderOptions { Separator = separator, HasHeader = false, TrimWhitespace = true };
        using var reader = CsvReader.FromText(separator == ',' ? line.TrimEnd(' ', ';') : line, options);
        return reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetString(i).Trim())] : [];
    }

    /// <summary>Blank lines, Excel's separator hint, code fences and comments; #N/A and #DIV/0! are cells.</summary>
    [GeneratedRegex(@"^\s*($|\x1A|""?sep=.""?\s*$|```|%|//|#(?!N/A|[A-Z/0]+[!?]))")]
    private static partial Regex Ignored();

    /// <summary>What surrounds a row as NumPy, JSON and MATLAB print it, and a comment after it.</summary>
    [GeneratedRegex(@"^ *\[[\[ ]*(?=[-+.0-9]|$)|(?<=^|[0-9. ])\]+[,;]? *$|(?<=[0-9.]) +# .*$")]
    private static partial Regex Brackets();

    internal sealed record Row(int Line, string[] Cells, bool StartsQuoted);
}
