using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Writes an array as an image or a matrix.</summary>
[Cmdlet(VerbsData.Export, "ProxImage")]
[OutputType(typeof(void))]
public sealed class ExportProxImageCommand : ProxCmdlet
{
    /// <summary>The file to write; its extension chooses the format.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    /// <summary>The array to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [ArrayArgument]
    public NdArray InputObject { get; set; } = null!;

    private protected override void Process() => ImageFile.Write(FullPath(Path), InputObject);
}
