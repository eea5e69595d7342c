using ProxRepro.Cmdlets;
using ProxRepro.Imaging;

namespace ProxRepro.Module.Tests.Experiments;

/// <summary>An odd, non-square photograph on which any experiment runs in a moment.</summary>
internal static class SmallImage
{
    public static string Camera { get; } =
        Path.Combine(ExperimentScript.ModuleFolder, "experiments", "images", "camera-128.png");

    /// <summary>A session whose folder holds the photograph as small.png.</summary>
    public static ModuleSession NewSession()
    {
        var camera = ImageFile.Read(Camera);
        var session = new ModuleSession();
        ImageFile.Write(Path.Combine(session.Folder, "small.png"), NdArray.FromRows(
            [.. Enumerable.Range(20, 35).Select(row => camera.Row(0, row).Slice(40, 41).ToArray())]));
        return session;
    }
}
