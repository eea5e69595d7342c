namespace ProxRepro.Tests;

/// <summary>Holds the direction of dependencies that docs/architecture.md describes.</summary>
public class LayeringTests
{
    private const string RecipeFolder = "Restoration/";

    private static readonly Lazy<FolderUses> Core = new(() => FolderUses.OfProject("ProxRepro"));

    private static readonly Layers CoreOrder = new(
        "Arrays",
        ".",
        "Engine/Kernels",
        "Engine/Transforms, Engine/LinearAlgebra",
        "Engine/Scheduling",
        "Engine/Formulas",
        "Operators, Functions/Profiles",
        "Sets",

        // ConvexFunction's public methods, such as Conjugate and Envelope, create the rules, which derive from it.
        "Functions + Functions/Rules",
        "Functions/Quadratic, Checks",
        "Problems",

        // The loop runs Auto and the stopping tests, which use the loop's Method, Iteration and options.
        "Solvers + Solvers/Auto + Solvers/Stopping");

    private static readonly Lazy<FolderUses> Recipe =
        new(() => FolderUses.OfProject("ProxRepro.Imaging", RecipeFolder));

    private static readonly Layers RecipeOrder =
        new("Data", "Psf, Noise", "Inspection", "Model", "Selection, Solving", "Images, Volumes", "Jobs")
        {
            Under = RecipeFolder,
        };

    [Test]
    public void EachFolderOfTheRecipeUsesOnlyThoseBelowIt() => AssertNone(RecipeOrder.Violations(Recipe.Value));

    [Test]
    public void OnlyTheJobsOfTheRecipeKnowOfFiles() => AssertNone(
        from use in Recipe.Value.Uses
        where use.To.StartsWith("Files", StringComparison.Ordinal) && use.From != RecipeFolder + "Jobs"

        // These two are plain values, from which an observation is made.
        where use.Type is not ("SampleFormat" or "StoredImage")
        select $"{use}");

    [Test]
    public void EachFolderOfTheCoreUsesOnlyThoseBelowIt() => AssertNone(CoreOrder.Violations(Core.Value));

    [Test]
    public void TheMathematicsKnowsNothingOfScheduling() => AssertNone(
        from use in Core.Value.Uses
        where use.To == "Engine/Scheduling" && !IsEngine(use.File)

        // A formula's Node inherits from Cell. Anderson acceleration asks for the size of an element, to bound memory.
        where use is not ({ Type: "Cell" } or { Type: "Memory", File: "Solvers/Auto/Anderson.cs" })
        select $"{use}");

    [Test]
    public void OnlyTheEngineHasPointers() => AssertNone(Core.Value.UnsafeFiles.Where(file => !IsEngine(file)));

    [TestCase("A", "B")]
    [TestCase("B", "A")]
    [TestCase("A, B")]
    public void ACircleFailsInAnyOrder(params string[] levels)
    {
        var circle = Sample("class Low { High? next; }", "class High { Low? next; }");
        Assert.That(new Layers(levels).Violations(circle), Is.Not.Empty);
        Assert.That(new Layers("A + B").Violations(circle), Is.Empty);
    }

    [TestCase("int size = High.Size;")]
    [TestCase("List<High>? all;")]
    [TestCase("int size = 3.Twice();")]
    [TestCase("string name = nameof(High.Inner);")]
    public void AUseOfAHigherFolderIsNamed(string member)
    {
        var code = Sample(
            $"class Low {{ {member} }}",
            """
            class High { public const int Size = 1; public class Inner; }
            static class HighExtensions { public static int Twice(this int x) => 2 * x; }
            """);
        Assert.That(
            new Layers("A", "B").Violations(code).Single(),
            Does.Match("^A/Low.cs uses High(Extensions)? from B, which is not below A$"));
        Assert.That(new Layers("B", "A").Violations(code), Is.Empty);
    }

    [Test]
    public void CommentsStringsAndNamesakesAreNotUses()
    {
        const string Low = """/** <see cref="High"/> */ class Low { string High = "High"; int N => High.Length; }""";
        Assert.That(Sample(Low, "class High;").Uses, Is.Empty);
    }

    [Test]
    public void ATupleBelongsToNoFolder() => Assert.That(
        Sample("class Low { int row = High.At.Row; }", "class High { public static (int Row, int Column) At; }").Uses,
        Is.EqualTo([new FolderUse("A/Low.cs", "High", "B")]));

    [Test]
    public void TheOrderMustNameExactlyTheFoldersThatExist() => Assert.That(
        new Layers("A", "C").Violations(Sample("class Low;", "class High;")),
        Is.EqualTo(["B is not declared in the order", "C is declared, but holds no code"]));

    private static FolderUses Sample(string low, string high) =>
        FolderUses.Of("Sample", new() { ["A/Low.cs"] = low, ["B/High.cs"] = high });

    private static bool IsEngine(string file) => file.StartsWith("Engine/", StringComparison.Ordinal);

    /// <summary>Lists every fault, where NUnit would stop after ten.</summary>
    private static void AssertNone(IEnumerable<string> faults) =>
        Assert.That(faults.Count(), Is.Zero, string.Join('\n', faults));
}
