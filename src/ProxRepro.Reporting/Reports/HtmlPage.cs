using System.Globalization;
using System.Net;
using System.Text;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>A table cell: its text, and a class of report.css.</summary>
internal readonly record struct TableCell(string Text, string Style = "")
{
    public static implicit operator TableCell(string text) => new(text);

    public static TableCell Of(Verdict verdict, bool runsDisagree = false) =>
        new(Claim.Words(verdict) + (runsDisagree ? " †" : ""), verdict.ToString());
}

/// <summary>Builds a page that needs no other file and no network. All text that it is given stays text.</summary>
internal sealed class HtmlPage
{
    private readonly StringBuilder html = new();

    public HtmlPage(string title)
    {
        html.Append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
            .Append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        Add("title", title);
        html.Append("<style>\n").Append(Resource("report.css")).Append("</style>\n</head>\n<body>\n");
        Add("h1", title);
    }

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public void Add(string tag, string text, string style = "") => html.Append(
        CultureInfo.InvariantCulture,
        $"<{tag}{(style == "" ? "" : $" class=\"{style}\"")}>{WebUtility.HtmlEncode(text)}</{tag}>\n");

    public void AddTable(IEnumerable<string> header, IEnumerable<IEnumerable<TableCell>> rows)
    {
        html.Append("<div class=\"scroll\"><table>\n");
        AddRow("th", header.Select(text => new TableCell(text)));
        foreach (var row in rows)
        {
            AddRow("td", row);
        }

        html.Append("</table></div>\n");
    }

    /// <summary>Embeds the SVG or PNG figures that are still in their folder.</summary>
    public void AddFigures(string style, string folder, IEnumerable<Figure> figures) => AddPictures(
        style,
        from figure in figures
        let path = Path.Combine(folder, Path.GetFileName(figure.File))
        where File.Exists(path)
        select (File.ReadAllBytes(path), figure.Psnr is { } psnr
            ? FormattableString.Invariant($"{figure.Caption}, PSNR\u00A0{psnr:F1}\u00A0dB")
            : figure.Caption));

    /// <summary>Embeds PNG or SVG files, given as their bytes.</summary>
    public void AddPictures(string style, IEnumerable<(byte[] File, string Caption)> pictures)
    {
        html.Append(CultureInfo.InvariantCulture, $"<div class=\"{style}\">\n");
        foreach (var (file, caption) in pictures)
        {
            string source =
                $"data:image/{(file is [0x89, ..] ? "png" : "svg+xml")};base64,{Convert.ToBase64String(file)}";
            html.Append(
                CultureInfo.InvariantCulture,
                $"<figure><img alt=\"{WebUtility.HtmlEncode(caption)}\" src=\"{source}\">");
            Add("figcaption", caption);
            html.Append("</figure>\n");
        }

        html.Append("</div>\n");
    }

    public void Save(string path) =>
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes($"{html}</body>\n</html>\n")));

    private void AddRow(string tag, IEnumerable<TableCell> cells)
    {
        html.Append("<tr>");
        foreach (var cell in cells)
        {
            Add(tag, cell.Text, cell.Style);
        }

        html.Append("</tr>\n");
    }
}
