using System.Runtime.InteropServices;

namespace ProxRepro.Native;

/// <summary>Finds and loads FFTW, once.</summary>
internal static class FftwLibrary
{
    public const string PathVariable = "PROXREPRO_FFTW";

    private static readonly Lazy<nint> Handle = new(Load);

    public static bool IsAvailable => Handle.Value != 0;

    /// <summary>The library's own name for itself, such as fftw-3.3.10-sse2-avx.</summary>
    public static string Version => NativeLibrary.TryGetExport(Handle.Value, "fftw_version", out nint text)
        ? Marshal.PtrToStringUTF8(text)!
        : "fftw-3";

    /// <summary>Holds the wisdom, and the library itself if the build script had to fetch it.</summary>
    public static string CacheFolder => Environment.GetEnvironmentVariable("PROXREPRO_CACHE") is { Length: > 0 } folder
        ? folder
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "ProxRepro");

    public static string InstallHint =>
        OperatingSystem.IsWindows() ? $"Download libfftw3-3.dll from fftw.org and set {PathVariable} to its path."
        : OperatingSystem.IsMacOS() ? "Install it with: brew install fftw"
        : "Install it with: sudo apt-get install libfftw3-double3 (Fedora: sudo dnf install fftw-libs-double)";

    private static string[] Names =>
        OperatingSystem.IsWindows() ? ["libfftw3-3.dll", "fftw3.dll", "libfftw3.dll"]
        : OperatingSystem.IsMacOS() ? ["libfftw3.3.dylib", "libfftw3.dylib"]
        : ["libfftw3.so.3", "libfftw3.so"];

    /// <summary>The library that <paramref name="setting"/> names, or else the first usual one; 0 for none.</summary>
    public static nint Find(string? setting)
    {
        if (string.Equals(setting, "none", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        if (string.IsNullOrEmpty(setting))
        {
            string beside = Path.GetDirectoryName(typeof(FftwLibrary).Assembly.Location) ?? AppContext.BaseDirectory;
            string[] managers = OperatingSystem.IsMacOS()
                ? ["/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"]
                : [];
            return LoadFirst(new[] { beside, "", CacheFolder }.Concat(managers).SelectMany(InFolder));
        }

        nint handle = LoadFirst(Directory.Exists(setting) ? InFolder(setting) : [setting]);
        return handle != 0 ? handle : throw new FileNotFoundException(
            $"{PathVariable} is '{setting}', which is not a double-precision FFTW 3 library for this platform. "
            + $"Point it at {Names[0]}, unset it to search the usual places, or set it to 'none'.");
    }

    private static IEnumerable<string> InFolder(string folder) => Names.Select(name => Path.Combine(folder, name));

    private static nint LoadFirst(IEnumerable<string> paths) => paths
        .Select(path => NativeLibrary.TryLoad(path, out nint handle) ? handle : 0)
        .FirstOrDefault(handle => handle != 0 && NativeLibrary.TryGetExport(handle, "fftw_plan_many_dft", out _));

    private static nint Load()
    {
        nint handle = Find(Environment.GetEnvironmentVariable(PathVariable));
        NativeLibrary.SetDllImportResolver(
            typeof(FftwLibrary).Assembly, (name, _, _) => name == Fftw.Library ? handle : 0);
        return handle;
    }
}
