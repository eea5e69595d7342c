using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Reads an image or a matrix, with the values that the file stores.</summary>
[Cmdlet(VerbsData.Import, "ProxImage")]
[OutputType(typeof(NdArray))]
public sealed class ImportProxImageCommand : ProxCmdlet
{
    /// <summary>The file to read.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    private protected override void Process() => WriteObject(ImageFile.Read(FullPath(Path)));
}
