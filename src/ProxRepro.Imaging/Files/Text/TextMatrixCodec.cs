using System.Globalization;
using System.Text;
using Row = ProxRepro.Imaging.TextTable.Row;

namespace ProxRepro.Imaging;

/// <summary>Matrices as CSV or text. Titles, headers and row labels are dropped; doubt is an error.</summary>
internal static class TextMatrixCodec
{
    public static StoredImage Read(Stream stream)
    {
        if (stream.Length > Array.MaxLength / 2)
        {
            throw new InvalidDataException("it is over 1 GB of text. Save it as .npy or TIFF.");
        }

        var table = TextTable.Parse(stream.ReadAt(0, stream.Length));
        if (!table.Rows.Any(row => row.Cells.Any(TextNumber.IsNumber)))
        {
            throw new InvalidDataException("it holds no numbers. Export the matrix again.");
        }

        var (rows, first, end) = FindMatrix(table.Rows);
        var matrix = ToMatrix(rows, first, end, table.Separator);
        return new(matrix, SampleFormat.DoublePrecision) { Details = new() { IsMatrix = true } };
    }

    /// <summary>Writes numbers that read back exactly; a vector is one column.</summary>
    public static void Write(Stream stream, StoredImage image, char separator)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        int columns = image.Pixels.Shape.Rank == 1 ? 1 : image.Columns;
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            writer.Write(image.Format.Quantize(image.Pixels[i]).ToString(CultureInfo.InvariantCulture));
            writer.Write((i + 1) % columns == 0 ? '\n' : separator);
        }
    }

    /// <summary>The rows of numbers, and the range of their columns that holds neither labels nor padding.</summary>
    private static (List<Row> Rows, int First, int End) FindMatrix(List<Row> all)
    {
        var rows = all.SkipWhile(row => IsHeading(row, all[^1])).ToList();
        if (rows.Count == 0)
        {
            throw new InvalidDataException(
                $"line {all[^1].Line} should be the last row of a matrix, but starts with '{Brief(all[^1].Cells[0])}' "
                + "and is mostly text. Remove it, or export the matrix again.");
        }

        var header = rows.Count < all.Count ? all[all.Count - rows.Count - 1] : null;
        if (header is null && rows.Count > 1 && IsNumberedHeader(rows))
        {
            (header, rows) = (rows[0], rows[1..]);
        }

        int end = rows.Max(Width);
        int first = rows.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        bool hasLabels = end > first + 1 && (
            (rows.Count > 1 && rows.All(row => first < row.Cells.Length && !TextNumber.IsNumber(row.Cells[first])))
            || (header is not null && Width(header) == end && header.Cells[first].Length == 0
                && header.Cells[(first + 1)..end].All(cell => cell.Length > 0))
            || (header is not null && Width(header) == end - 1 && rows.All(row => row.StartsQuoted)
                && IsCounting(rows.Select(row => row.Cells[0]))));
        return (rows, hasLabels ? first + 1 : first, end);
    }

    /// <summary>A title or header, as against a first row with a label or a mistyped cell.</summary>
    private static bool IsHeading(Row row, Row last)
    {
        int words = row.Cells.Count(cell => !TextNumber.IsNumber(cell) && !cell.StartsWith('#'));
        int values = row.Cells.Count(TextNumber.IsValue);
        return words > values || (!TextNumber.IsNumber(row.Cells[0]) && Width(row) != Width(last));
    }

    /// <summary>pandas numbers its columns, after an empty corner or above values that all have decimals.</summary>
    private static bool IsNumberedHeader(List<Row> rows) => rows[0].Cells switch
    {
        ["", .. var names] => IsCounting(names) && rows.Skip(1).All(row => row.Cells[0].Length > 0),
        ["0", _, ..] names => IsCounting(names) && rows.Skip(1).All(
            row => row.Cells.All(cell => cell.Length == 0 || cell.AsSpan().ContainsAny(".,e"))),
        _ => false,
    };

    private static bool IsCounting(IEnumerable<string> cells) => cells.FirstOrDefault() is ("0" or "1") and var start
        && cells.Index().All(cell => cell.Item == $"{cell.Index + start[0] - '0'}");

    private static int Width(Row row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

    private static NdArray ToMatrix(List<Row> rows, int first, int end, char separator)
    {
        if (rows.Find(row => row.Cells.Length < end) is { } ragged)
        {
            throw new InvalidDataException(
                $"line {ragged.Line} has {ragged.Cells.Length} values, but line "
                + $"{rows.First(row => Width(row) == end).Line} has {end}. Give every row the same length.");
        }

        var (withPoint, pointFailure) = TryRead(rows, first, end, '.');
        var commaRow = rows.Find(row => row.Cells[first..end].Any(cell => cell.Contains(',')));
        var (withComma, commaFailure) = commaRow is null ? (null, pointFailure) : TryRead(rows, first, end, ',');
        if (withPoint is not null && withComma is not null && separator != ';')
        {
            string cell = commaRow!.Cells[first..end].First(text => text.Contains(','));
            throw new InvalidDataException(
                $"the comma in '{cell}' on line {commaRow.Line} may mark decimals or thousands. "
                + "Save it with decimal points, or with semicolons and decimal commas.");
        }

        var (line, column, text) = commaFailure.CompareTo(pointFailure) > 0 ? commaFailure : pointFailure;
        return withComma ?? withPoint ?? throw new InvalidDataException(
            $"'{Brief(text)}' on line {line}, column {column} is not a number like the others. Correct or empty it.");
    }

    private static (NdArray? Matrix, (int Line, int Column, string Text) Failure) TryRead(
        List<Row> rows, int first, int end, char decimalMark)
    {
        var matrix = new NdArray(new Shape(rows.Count, end - first));
        foreach (var (index, row) in rows.Index())
        {
            for (int column = first; column < end; column++)
            {
                if (!TextNumber.TryParse(row.Cells[column], decimalMark, out matrix.Row(0, index)[column - first]))
                {
                    return (null, (row.Line, column + 1, row.Cells[column]));
                }
            }
        }

        return (matrix, (0, 0, ""));
    }

    private static string Brief(string text) => text.Length > 40 ? text[..40] + "…" : text;
}
