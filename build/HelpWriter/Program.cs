// Writes the module's help and manifest beside the cmdlets' assembly. Arguments: that assembly, the manifest template.
using System.Management.Automation;
using System.Reflection;
using ProxRepro.HelpWriter;

var assembly = Assembly.LoadFrom(args[0]);
string module = Path.GetDirectoryName(assembly.Location)!;
var cmdlets = assembly.GetExportedTypes().Where(type => type.IsDefined(typeof(CmdletAttribute))).ToArray();

var maml = new Maml(new DocComments(Path.ChangeExtension(assembly.Location, ".xml")));
maml.Describe(cmdlets).Save(Path.Combine(module, "en-US", $"{Path.GetFileName(assembly.Location)}-Help.xml"));

// Listing the cmdlets by name lets PowerShell import the module when one of them is first used.
var formats = Directory.GetFiles(Path.Combine(module, "Formats")).Select(path => $"Formats/{Path.GetFileName(path)}");
File.WriteAllText(Path.Combine(module, Path.GetFileName(args[1])), File.ReadAllText(args[1])
    .Replace("{Version}", assembly.GetName().Version!.ToString(3))
    .Replace("{Formats}", Quoted(formats))
    .Replace("{Cmdlets}", Quoted(cmdlets.Select(Maml.NameOf))));

static string Quoted(IEnumerable<string> items) =>
    string.Concat(items.Order(StringComparer.Ordinal).Select(item => $"\n        '{item}'")) + "\n    ";
