using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Reads an image or a matrix, with the values that the file stores.</summary>
/// <remarks>
/// <para>Reads PNG, JPEG, BMP, TIFF, PGM, PPM, .npy, and CSV or text matrices. Values are never rescaled: a 16-bit
/// image runs to 65535.</para>
/// <para>A grey image is rows × columns and a colour image is channels × rows × columns, without alpha. A .npy array
/// keeps its shape. A file of several pages gives one array for each.</para>
/// </remarks>
/// <example>
/// <para>Read an image and show its size and its top left pixel.</para>
/// <code>
/// $image = Import-ProxImage blurred.png
/// $image.Shape.ToString(), $image[0, 0]
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "ProxImage", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NdArray))]
public sealed class ImportProxImageCommand : ImageFileCmdlet
{
    private protected override void Process()
    {
        foreach (string path in InputFiles())
        {
            ProcessItem(path, () => ImageFile.ReadAsStored(path).ForEach(page => WriteObject(page.Pixels)));
        }
    }
}
