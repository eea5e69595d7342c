using System.Reflection;
using System.Text.RegularExpressions;

namespace ProxRepro.Tests;

/// <summary>Holds the direction of dependencies that docs/architecture.md describes.</summary>
public partial class LayeringTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Kernels"] = [],
        ["Transforms"] = ["Kernels"],
        ["LinearAlgebra"] = ["Kernels"],
        ["Scheduling"] = ["Kernels", "Transforms", "LinearAlgebra"],
        ["Formulas"] = ["Kernels", "Transforms", "LinearAlgebra", "Scheduling"],
    };

    private static readonly string[] Mathematics = ["Functions", "Sets", "Operators", "Problems", "Solvers", "Checks"];

    private static string Library => Path.Combine(
        typeof(LayeringTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "Root").Value!,
        "src",
        "ProxRepro");

    [Test]
    public void EachFolderOfTheEngineUsesOnlyThoseBelowIt()
    {
        var above = Mathematics.SelectMany(Sources).Select(Path.GetFileNameWithoutExtension).ToHashSet();
        string[] folders = [.. Directory.GetDirectories(Path.Combine(Library, "Engine")).Select(Path.GetFileName)!];
        Assert.That(folders, Is.EquivalentTo(MayUse.Keys));
        foreach (string folder in folders)
        {
            foreach (string file in Sources(Path.Combine("Engine", folder)))
            {
                Assert.That(Matches(EngineFolder(), file).Except([folder]), Is.SubsetOf(MayUse[folder]), file);
                Assert.That(Matches(TypeInUse(), file).Intersect(above), Is.Empty, file);
            }
        }
    }

    [Test]
    public void TheMathematicsHasNoPointersAndKnowsNothingOfScheduling() => Assert.That(
        Mathematics.SelectMany(Sources).Where(file =>
            Matches(EngineFolder(), file).Contains("Scheduling") || File.ReadAllText(file).Contains(" unsafe ")),
        Is.Empty);

    private static string[] Sources(string folder) =>
        Directory.GetFiles(Path.Combine(Library, folder), "*.cs", SearchOption.AllDirectories);

    private static IEnumerable<string> Matches(Regex pattern, string file) => File.ReadLines(file)
        .SelectMany(line => pattern.Matches(line.Split("//")[0])).Select(match => match.Groups[1].Value).Distinct();

    [GeneratedRegex(@"ProxRepro\.Engine\.(\w+)")]
    private static partial Regex EngineFolder();

    /// <summary>A name after "new", or before a variable.</summary>
    [GeneratedRegex(@"\b(?=(?<=new )[A-Z]|[A-Z]\w+\?? [a-z]\w*[,;)])(\w+)")]
    private static partial Regex TypeInUse();
}
