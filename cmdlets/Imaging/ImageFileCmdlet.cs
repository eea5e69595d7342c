using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>What the cmdlets that take image files share: -Path, -LiteralPath and files from the pipeline.</summary>
public abstract class ImageFileCmdlet : ProxCmdlet
{
    private protected const string PathSet = "Path";

    /// <summary>The image files. Wildcards are expanded, unless a file has exactly that name.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>The image files, named exactly. Files from Get-ChildItem and Restore-ProxImage bind here.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP", "RestoredPath")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>The full paths that the current input names; one that names none is an error of its own.</summary>
    private protected List<string> InputFiles()
    {
        var files = new List<string>();
        foreach (string path in ParameterSetName == PathSet ? Path : LiteralPath)
        {
            ProcessItem(path, () => files.AddRange(
                ParameterSetName == PathSet ? SessionState.Path.Matching(path) : [SessionState.Path.Literal(path)]));
        }

        return files;
    }

    /// <summary>The full path that an argument names; null if it is an array.</summary>
    private protected string? PathOf(object argument) =>
        (argument is PSObject wrapped ? wrapped.BaseObject : argument) switch
        {
            string name => FullPath(name),
            FileSystemInfo file => file.FullName,
            _ => null,
        };

    /// <summary>Reads an argument that is a file of one page or an array. The path is null for an array.</summary>
    private protected (StoredImage Image, string? Path) ReadArgument(object argument)
    {
        string? path = PathOf(argument);
        return path is null
            ? (new StoredImage(ArrayArgumentAttribute.Convert(argument), SampleFormat.DoublePrecision), null)
            : (ImageFile.OnlyPage(path, ImageFile.ReadPages(path)), path);
    }
}
