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
    /// <summary>A small image is enlarged by a whole factor, up to this side.</summary>
    private const int EnlargedSide = 768;

    private readonly StringBuilder html = new();
    private bool hasComparison;

    public HtmlPage(string title)
    {
        html.Append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
            .Append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        Add("title", title);
        html.Append("<style>\n").Append(Resource("report.css")).Append(Resource("comparison.css"))
            .Append("</style>\n</head>\n<body>\n");
        Add("h1", title);
    }

    /// <summary>The characters so far, which is about the size of the file in bytes.</summary>
    public int Length => html.Length;

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public void Add(string tag, string text, string style = "") => html.Append(
        CultureInfo.InvariantCulture, $"<{tag}{ClassAttribute(style)}>{WebUtility.HtmlEncode(text)}</{tag}>\n");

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
            html.Append("<figure>");
            AddImage(file, caption);
            Add("figcaption", caption);
            html.Append("</figure>\n");
        }

        html.Append("</div>\n");
    }

    /// <summary>Embeds two pictures with a divider between them. comparison.js makes it move.</summary>
    public void AddComparison(Comparison comparison)
    {
        hasComparison = true;
        var (rows, columns) = (comparison.Shape.Rows, comparison.Shape.Columns);
        int zoom = Math.Max(1, EnlargedSide / Math.Max(rows, columns));
        html.Append(CultureInfo.InvariantCulture, $"""
            <figure class="comparison{(zoom > 1 ? " enlarged" : "")}"
             style="--width: {zoom * columns}px; --aspect: {(double)columns / rows:G6}">
            <div class="bar"><b>Before</b><button aria-pressed="false">Full size</button><b>After</b></div>
            <div class="frame"><div class="viewport" tabindex="-1" role="group" aria-label="Before and after">
            """);
        if (comparison.Overview is { } overview)
        {
            AddLayers("overview", overview);
        }

        AddLayers("pixels", comparison.FullSize);
        html.Append("</div>\n<input type=\"range\" step=\"any\" autocomplete=\"off\" aria-label=\"Divider\">")
            .Append("<div class=\"divider\"></div></div>\n");
        Add("figcaption", $"Drag the divider, or use the arrow keys. At full size, drag to pan. {comparison.Caption}");
        html.Append("</figure>\n");
    }

    public void Save(string path)
    {
        string script = hasComparison ? $"<script>\n{Resource("comparison.js")}</script>\n" : "";
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes($"{html}{script}</body>\n</html>\n")));
    }

    private void AddLayers(string style, PicturePair pair)
    {
        html.Append(CultureInfo.InvariantCulture, $"<div class=\"layers {style}\">");
        AddImage(pair.After, "After");
        AddImage(pair.Before, "Before", "before");
        html.Append("</div>\n");
    }

    private void AddImage(byte[] file, string description, string style = "")
    {
        string source = $"data:image/{(file is [0x89, ..] ? "png" : "svg+xml")};base64,{Convert.ToBase64String(file)}";
        html.Append(
            CultureInfo.InvariantCulture,
            $"<img{ClassAttribute(style)} alt=\"{WebUtility.HtmlEncode(description)}\" src=\"{source}\">");
    }

    private static string ClassAttribute(string style) => style == "" ? "" : $" class=\"{style}\"";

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
