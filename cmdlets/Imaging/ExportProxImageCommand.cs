using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Writes an array as an image or a matrix.</summary>
/// <remarks>
/// <para>The extension chooses the format. .npy, .csv, .tsv and .txt keep every digit, .tif is 32-bit floating point,
/// and .png, .jpg, .bmp, .pgm and .ppm are 8-bit. Values are never rescaled: integers are rounded and clamped, with a
/// warning if the values do not suit the range.</para>
/// <para>Like Export-Csv, it replaces an existing file. Several arrays from the pipeline become the pages of a
/// TIFF file.</para>
/// </remarks>
/// <example>
/// <para>Convert an 8-bit image to 16 bits.</para>
/// <code>(Import-ProxImage blurred.png) * 257 | Export-ProxImage deep.png -BitDepth 16</code>
/// </example>
[Cmdlet(VerbsData.Export, "ProxImage", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportProxImageCommand : ProxCmdlet
{
    private readonly List<StoredImage> pages = [];

    /// <summary>The file to write, named exactly. Its folder is created.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The array to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [ArrayArgument]
    public NdArray InputObject { get; set; } = null!;

    /// <summary>8 or 16 for unsigned integers, 32 or 64 for floating point.</summary>
    [Parameter]
    [ValidateSet("8", "16", "32", "64")]
    public int? BitDepth { get; set; }

    /// <summary>Refuses to replace an existing file.</summary>
    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        string path = FullPath(Path);
        if (pages.Count > 0 && ShouldProcess(path, "Write image"))
        {
            ProcessItem(path, () => Write(path));
        }
    }

    private protected override void Process() =>
        pages.Add(ImageFile.ToPage(FullPath(Path), InputObject, BitDepths.ToFormat(BitDepth)));

    private void Write(string path)
    {
        if (NoClobber && File.Exists(path))
        {
            throw new IOException($"'{path}' exists. Choose another name, or leave out -NoClobber.");
        }

        ImageFile.WritePages(path, pages);
        if (pages.Select(page => BitDepths.Warning(path, page)).FirstOrDefault(text => text is not null) is { } warning)
        {
            WriteWarning(warning);
        }
    }
}
