using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ProxRepro.Tests;

/// <summary>A source file uses a type, or one of its members, that is declared in another folder.</summary>
/// <param name="File">The file, relative to its project and with forward slashes.</param>
/// <param name="Type">The name of the outermost type.</param>
/// <param name="To">The folder that declares it.</param>
internal sealed record FolderUse(string File, string Type, string To)
{
    public string From => FolderUses.FolderOf(File);

    public override string ToString() => $"{File} uses {Type} from {To}";
}

/// <summary>
/// Which folder of a project uses which, as the C# compiler binds its names. Constants, operators, conversions and
/// extension methods count, and comments do not.
/// </summary>
/// <param name="Folders">Every folder that holds a source file. The project's own folder is ".".</param>
/// <param name="Uses">Each file's uses of other folders.</param>
/// <param name="UnsafeFiles">The files with unsafe code.</param>
internal sealed record FolderUses(string[] Folders, FolderUse[] Uses, string[] UnsafeFiles)
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>A partial method has no body, because source generators do not run here.</summary>
    private const string MissingGeneratedCode = "CS8795";

    private static readonly string SourceFolder = Path.Combine(
        typeof(FolderUses).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "Root").Value!,
        "src");

    public static string FolderOf(string file) => file.Contains('/') ? file[..file.LastIndexOf('/')] : ".";

    /// <summary>Analyses the files of a project in src/ whose paths start with <paramref name="under"/>.</summary>
    public static FolderUses OfProject(string project, string under = "")
    {
        string root = Path.Combine(SourceFolder, project);
        var sources = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(root, path).Replace('\\', '/'), File.ReadAllText);
        return Of(project, sources, under);
    }

    /// <summary>Analyses source texts by path. They may refer to every assembly that this process can.</summary>
    public static FolderUses Of(string assembly, Dictionary<string, string> sources, string under = "")
    {
        SyntaxTree[] trees = [.. sources.Select(each => CSharpSyntaxTree.ParseText(each.Value, path: each.Key))];
        var compilation = CSharpCompilation.Create(
            assembly,
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            where Path.GetFileNameWithoutExtension(path) != assembly
            select MetadataReference.CreateFromFile(path),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

        SyntaxTree[] chosen = [.. trees.Where(tree => tree.FilePath.StartsWith(under, StringComparison.Ordinal))];
        return new(
            [.. chosen.Select(tree => FolderOf(tree.FilePath)).Distinct().Order()],
            [.. chosen.SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree))).OrderBy(use => $"{use}")],
            [.. chosen.Where(IsUnsafe).Select(tree => tree.FilePath)]);
    }

    private static bool IsUnsafe(SyntaxTree tree) =>
        tree.GetRoot().DescendantTokens().Any(token => token.IsKind(SyntaxKind.UnsafeKeyword));

    private static IEnumerable<FolderUse> UsesIn(SemanticModel model)
    {
        // A name that does not bind would hide a use.
        var errors = model.GetDiagnostics().Where(each => each.Severity == DiagnosticSeverity.Error);
        Assert.That(errors.Where(error => error.Id != MissingGeneratedCode), Is.Empty);

        string file = model.SyntaxTree.FilePath;
        var uses =
            from node in model.SyntaxTree.GetRoot().DescendantNodes()
            from symbol in SymbolsAt(node, model)
            where symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol
            let type = OutermostType(symbol)
            where type is { IsAnonymousType: false, IsTupleType: false }
            from declaration in type.DeclaringSyntaxReferences
            select new FolderUse(file, type.Name, FolderOf(declaration.SyntaxTree.FilePath));
        return uses.Where(use => use.To != use.From).Distinct();
    }

    private static ISymbol?[] SymbolsAt(SyntaxNode node, SemanticModel model) => node switch
    {
        ExpressionSyntax => [model.GetSymbolInfo(node).Symbol, model.GetConversion(node).MethodSymbol],

        // The parts of a partial type use each other.
        TypeDeclarationSyntax => [model.GetDeclaredSymbol(node)],
        _ => [],
    };

    private static INamedTypeSymbol? OutermostType(ISymbol symbol) =>
        symbol.ContainingType is { } outer ? OutermostType(outer) : symbol as INamedTypeSymbol;
}
