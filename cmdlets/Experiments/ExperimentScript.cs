using System.Management.Automation.Language;

namespace ProxRepro.Cmdlets;

/// <summary>A script that states an experiment. Running it returns the experiment without solving anything.</summary>
public sealed class ExperimentScript
{
    private readonly ScriptBlockAst syntax;

    private ExperimentScript(string path)
    {
        Path = path;
        syntax = Parser.ParseFile(path, out _, out _);
    }

    /// <summary>The script's file name without its extension.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The script's synopsis, or else its name.</summary>
    public string Title => syntax.GetHelpContent()?.Synopsis?.Trim() ?? Name;

    /// <summary>The names of the curves, as far as they can be read without running the script.</summary>
    public IReadOnlyList<string> Curves =>
        syntax.FindAll(node => node is CommandAst, searchNestedScriptBlocks: true).Cast<CommandAst>()
            .Where(command => "New-ProxCurve".Equals(command.GetCommandName(), StringComparison.OrdinalIgnoreCase))
            .SelectMany(command => command.CommandElements.Skip(1).Take(1).OfType<StringConstantExpressionAst>())
            .Select(name => name.Value).ToArray();

    /// <summary>The script's full path.</summary>
    public string Path { get; }

    /// <summary>The folder of the module, which carries the paper's experiments and their expected results.</summary>
    internal static string ModuleFolder => System.IO.Path.GetDirectoryName(typeof(ExperimentScript).Assembly.Location)!;

    /// <summary>The paper's experiments in its order, which puts figures first.</summary>
    internal static IEnumerable<ExperimentScript> OfPaper => Directory.GetFiles(PaperFolder, "*.ps1")
        .Select(path => new ExperimentScript(path))
        .OrderBy(script => !script.Name.StartsWith("fig", StringComparison.Ordinal))
        .ThenBy(script => script.Name, StringComparer.Ordinal);

    internal bool FromPaper => System.IO.Path.GetDirectoryName(Path) == PaperFolder;

    private static string PaperFolder => System.IO.Path.Combine(ModuleFolder, "experiments");

    /// <summary>The path, so that a script can be piped to Invoke-ProxExperiment.</summary>
    public override string ToString() => Path;

    /// <summary>One of the paper's experiments by name, or a .ps1 file by path.</summary>
    internal static ExperimentScript Find(string nameOrPath, Func<string, string> fullPath)
    {
        if (nameOrPath.EndsWith(".ps1", StringComparison.OrdinalIgnoreCase))
        {
            string path = fullPath(nameOrPath);
            return File.Exists(path)
                ? new ExperimentScript(path)
                : throw new FileNotFoundException($"There is no script '{path}'. Check the path.", path);
        }

        return OfPaper.FirstOrDefault(script => script.Name.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException(
                $"There is no experiment '{nameOrPath}'. Choose from " +
                $"{string.Join(", ", OfPaper.Select(script => script.Name))}, or give the path of a .ps1 file.");
    }

    internal bool Takes(string parameter) => syntax.ParamBlock?.Parameters.Any(
        declared => declared.Name.VariablePath.UserPath.Equals(parameter, StringComparison.OrdinalIgnoreCase)) == true;
}
