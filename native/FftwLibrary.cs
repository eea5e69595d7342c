using System.Runtime.InteropServices;

namespace ProxRepro.Native;

/// <summary>Finds and loads FFTW, once.</summary>
internal static class FftwLibrary
{
    public const string PathVariable = "PROXREPRO_FFTW";

    private static readonly string? Setting = Environment.GetEnvironmentVariable(PathVariable);
    private static readonly Lazy<nint> LoadedDouble = new(() => Find(Setting));
    private static readonly Lazy<nint> LoadedSingle = new(() => IsAvailable ? FindSingle(Setting) : 0);

    public static nint DoubleHandle => LoadedDouble.Value;

    public static nint SingleHandle => LoadedSingle.Value;

    public static bool IsAvailable => DoubleHandle != 0;

    /// <summary>Whether the library for single precision, which is a separate file, was found too.</summary>
    public static bool HasSingle => SingleHandle != 0;

    /// <summary>The library's own name for itself, such as fftw-3.3.10-sse2-avx.</summary>
    public static string Version => NativeLibrary.TryGetExport(DoubleHandle, "fftw_version", out nint text)
        ? Marshal.PtrToStringUTF8(text)!
        : "fftw-3";

    /// <summary>Holds the library if the build script had to fetch it.</summary>
    public static string CacheFolder => Environment.GetEnvironmentVariable("PROXREPRO_CACHE") is { Length: > 0 } folder
        ? folder
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "ProxRepro");

    public static string InstallHint =>
        OperatingSystem.IsWindows() ? $"Unpack https://fftw.org/pub/fftw/fftw-3.3.5-dll64.zip into {CacheFolder}."
        : OperatingSystem.IsMacOS() ? "Install it with: brew install fftw"
        : "Install it with: sudo apt-get install libfftw3-double3 libfftw3-single3 "
            + "(Fedora: sudo dnf install fftw-libs-double fftw-libs-single)";

    private static string[] Names =>
        OperatingSystem.IsWindows() ? ["libfftw3-3.dll", "fftw3.dll", "libfftw3.dll"]
        : OperatingSystem.IsMacOS() ? ["libfftw3.3.dylib", "libfftw3.dylib"]
        : ["libfftw3.so.3", "libfftw3.so"];

    /// <summary>The library that <paramref name="setting"/> names, or else the first usual one; 0 for none.</summary>
    public static nint Find(string? setting)
    {
        string[] paths = Candidates(setting);
        nint handle = LoadFirst(paths, "fftw_plan_many_dft");
        return handle != 0 || paths is [] || string.IsNullOrEmpty(setting) ? handle : throw new FileNotFoundException(
            $"{PathVariable} is '{setting}', which is not a double-precision FFTW 3 library for this platform. "
            + $"Point it at {Names[0]}, unset it to search the usual places, or set it to 'none'.");
    }

    /// <summary>The same for single precision, whose file lies beside the other and has an f in its name.</summary>
    public static nint FindSingle(string? setting) => LoadFirst(
        Candidates(setting).Select(path => Path.Combine(
            Path.GetDirectoryName(path) ?? "", Path.GetFileName(path).Replace("fftw3", "fftw3f"))),
        "fftwf_plan_many_dft");

    private static string[] Candidates(string? setting)
    {
        if (string.IsNullOrEmpty(setting))
        {
            string beside = Path.GetDirectoryName(typeof(FftwLibrary).Assembly.Location) ?? AppContext.BaseDirectory;
            string[] managers = OperatingSystem.IsMacOS()
                ? ["/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"]
                : [];
            return [.. new[] { beside, "", CacheFolder }.Concat(managers).SelectMany(InFolder)];
        }

        return setting.Equals("none", StringComparison.OrdinalIgnoreCase) ? []
            : Directory.Exists(setting) ? [.. InFolder(setting)]
            : [setting];
    }

    private static IEnumerable<string> InFolder(string folder) => Names.Select(name => Path.Combine(folder, name));

    private static nint LoadFirst(IEnumerable<string> paths, string export) => paths
        .Select(path => NativeLibrary.TryLoad(path, out nint handle) ? handle : 0)
        .FirstOrDefault(handle => handle != 0 && NativeLibrary.TryGetExport(handle, export, out _));
}
