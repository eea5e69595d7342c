using System.Reflection;
using System.Xml.Linq;

namespace ProxRepro.HelpWriter;

/// <summary>The compiler's XML documentation file, read as plain text.</summary>
internal sealed class DocComments(string path)
{
    private readonly Dictionary<string, XElement> members = XDocument.Load(path, LoadOptions.PreserveWhitespace)
        .Descendants("member").ToDictionary(member => (string)member.Attribute("name")!);

    /// <summary>The elements of a type's or a property's comment that have the given tag.</summary>
    public IEnumerable<XElement> Of(MemberInfo member, string tag)
    {
        string key = member is Type type ? $"T:{type.FullName}" : $"P:{member.DeclaringType!.FullName}.{member.Name}";
        return members.GetValueOrDefault(key)?.Elements(tag) ?? [];
    }

    /// <summary>One line for each para element, or one for the whole of an element that has none.</summary>
    public static IEnumerable<string> Paragraphs(XElement element) =>
        element.Elements("para").DefaultIfEmpty(element).Select(paragraph => string.Join(
            ' ', Text(paragraph).Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)));

    /// <summary>An example's code, without the indentation that its lines share.</summary>
    public static string Code(XElement example)
    {
        string[] lines = (example.Element("code")?.Value ?? "").Split('\n');
        int indent = lines.Where(line => line.Trim().Length > 0)
            .Select(line => line.Length - line.TrimStart().Length).DefaultIfEmpty().Min();
        return string.Join('\n', lines.Select(line => line[Math.Min(indent, line.Length)..])).Trim();
    }

    private static string Text(XNode node) => node switch
    {
        XText text => text.Value,
        XElement { IsEmpty: true, FirstAttribute.Value: var reference } => reference.Split('(')[0].Split('.', ':')[^1],
        XElement element => string.Concat(element.Nodes().Select(Text)),
        _ => "",
    };
}
