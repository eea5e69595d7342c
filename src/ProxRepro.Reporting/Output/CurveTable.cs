using System.Globalization;
using CsvHelper;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>Tables with a header row, written the same way under any culture and on any platform.</summary>
internal static class CurveTable
{
    public static string Format(double value) =>
        double.IsFinite(value) ? value.ToString("G10", CultureInfo.InvariantCulture) : "nan";

    public static double Parse(string text, string path) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InvalidDataException($"'{path}' has '{text}' where a number belongs. Write it again.");

    /// <summary>Writes a .csv file with commas, and any other with spaces, as pgfplots reads by default.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        AtomicFile.Write(path, stream =>
        {
            char separator = Path.GetExtension(path) == ".csv" ? ',' : ' ';
            var options = new CsvWriterOptions { Separator = separator, NewLine = "\n" };
            using var writer = CsvWriter.Create(stream, options, leaveOpen: true);
            foreach (var row in rows.Prepend(header))
            {
                foreach (string field in row)
                {
                    writer.WriteField(field);
                }

                writer.EndRecord();
            }
        });

    public static (string[] Header, List<string[]> Rows) Read(string path)
    {
        try
        {
            using var reader = CsvReader.FromText(File.ReadAllText(path), new CsvReaderOptions { Separator = ',' });
            string[] header = [.. reader.Headers];
            var rows = new List<string[]>();
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)]);
            }

            return (header, rows);
        }
        catch (CsvFormatException error)
        {
            throw new InvalidDataException($"'{path}' is damaged: {error.Message} Write it again.", error);
        }
    }
}
