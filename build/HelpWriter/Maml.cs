using System.Management.Automation;
using System.Reflection;
using System.Xml.Linq;

namespace ProxRepro.HelpWriter;

/// <summary>Turns cmdlets and their doc comments into MAML, the XML that Get-Help reads.</summary>
internal sealed class Maml(DocComments comments)
{
    private static readonly XNamespace Root = "http://msh";
    private static readonly XNamespace Text = "http://schemas.microsoft.com/maml/2004/10";
    private static readonly XNamespace Command = "http://schemas.microsoft.com/maml/dev/command/2004/10";
    private static readonly XNamespace Dev = "http://schemas.microsoft.com/maml/dev/2004/10";

    public static string NameOf(Type cmdlet) => $"{Declaration(cmdlet).VerbName}-{Declaration(cmdlet).NounName}";

    public XElement Describe(IEnumerable<Type> cmdlets) => new(
        Root + "helpItems",
        new XAttribute("schema", "maml"),
        new XAttribute(XNamespace.Xmlns + "maml", Text),
        new XAttribute(XNamespace.Xmlns + "command", Command),
        new XAttribute(XNamespace.Xmlns + "dev", Dev),
        cmdlets.Select(Describe));

    private static CmdletAttribute Declaration(Type cmdlet) => cmdlet.GetCustomAttribute<CmdletAttribute>()!;

    private static IEnumerable<XElement> Paragraphs(IEnumerable<XElement> elements) =>
        elements.SelectMany(DocComments.Paragraphs).Select(text => new XElement(Text + "para", text));

    private static XElement TypeName(string name) => new(Dev + "type", new XElement(Text + "name", name));

    private static XElement Example(XElement example, int index) => new(
        Command + "example",
        new XElement(Text + "title", $"---------- Example {index + 1} ----------"),
        new XElement(Dev + "code", DocComments.Code(example)),
        new XElement(Dev + "remarks", Paragraphs([example]), new XElement(Text + "para"), new XElement(Text + "para")));

    private XElement Describe(Type cmdlet)
    {
        var parameters = Parameter.Of(cmdlet);
        var sets = parameters.Where(parameter => !parameter.IsInEverySet)
            .Select(parameter => parameter.Usage.ParameterSetName)
            .Prepend(Declaration(cmdlet).DefaultParameterSetName).OfType<string>().Distinct().DefaultIfEmpty();
        var inputs = parameters.Where(parameter => parameter.Usage.ValueFromPipeline)
            .Select(parameter => parameter.Type.FullName!).Distinct();
        var outputs = cmdlet.GetCustomAttributes<OutputTypeAttribute>().SelectMany(output => output.Type);
        return new XElement(
            Command + "command",
            new XElement(
                Command + "details",
                new XElement(Command + "name", NameOf(cmdlet)),
                new XElement(Command + "verb", Declaration(cmdlet).VerbName),
                new XElement(Command + "noun", Declaration(cmdlet).NounName),
                Description(cmdlet, "summary")),
            Description(cmdlet, "remarks"),
            new XElement(Command + "syntax", sets.Select(set => new XElement(
                Command + "syntaxItem",
                new XElement(Text + "name", NameOf(cmdlet)),
                parameters.Where(parameter => parameter.IsInEverySet || parameter.Usage.ParameterSetName == set)
                    .Select(Describe),
                RiskSwitches(cmdlet)))),
            new XElement(
                Command + "parameters",
                parameters.DistinctBy(parameter => parameter.Property).Select(Describe),
                RiskSwitches(cmdlet)),
            new XElement(
                Command + "inputTypes", inputs.Select(name => new XElement(Command + "inputType", TypeName(name)))),
            new XElement(
                Command + "returnValues",
                outputs.Select(type => new XElement(Command + "returnValue", TypeName(type.Name)))),
            new XElement(Command + "examples", comments.Of(cmdlet, "example").Select(Example)));
    }

    private IEnumerable<XElement> RiskSwitches(Type cmdlet) =>
        Declaration(cmdlet).SupportsShouldProcess ? Parameter.Of(typeof(RiskParameters)).Select(Describe) : [];

    private XElement Describe(Parameter parameter) => new(
        Command + "parameter",
        new XAttribute("required", parameter.Usage.Mandatory),
        new XAttribute("globbing", parameter.Property.IsDefined(typeof(SupportsWildcardsAttribute))),
        new XAttribute("pipelineInput", parameter.PipelineInput),
        new XAttribute("position", parameter.Position),
        new XAttribute("aliases", string.Join(", ", parameter.Aliases.DefaultIfEmpty("none"))),
        new XElement(Text + "name", parameter.Property.Name),
        parameter.Usage.HelpMessage is { } message
            ? new XElement(Text + "description", new XElement(Text + "para", message))
            : Description(parameter.Property, "summary"),
        parameter.Choices.Count == 0 ? null : new XElement(
            Command + "parameterValueGroup", parameter.Choices.Select(Value)),
        parameter.Type == typeof(SwitchParameter) ? null : Value(parameter.Type.Name),
        TypeName(parameter.Type.Name),
        new XElement(Dev + "defaultValue", parameter.DefaultValue));

    private static XElement Value(string text) =>
        new(Command + "parameterValue", new XAttribute("required", true), text);

    private XElement Description(MemberInfo member, string tag) =>
        new(Text + "description", Paragraphs(comments.Of(member, tag)));

    /// <summary>The switches that PowerShell adds to a cmdlet that supports ShouldProcess.</summary>
    private sealed class RiskParameters
    {
        [Parameter(HelpMessage = "Says what would be done, and changes nothing.")]
        public SwitchParameter WhatIf { get; set; }

        [Parameter(HelpMessage = "Asks before each change.")]
        public SwitchParameter Confirm { get; set; }
    }
}
