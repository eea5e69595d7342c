using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace ProxRepro.Native;

/// <summary>
/// Keeps measured plans on disk. The file is only a cache, so one that is damaged or cannot be written is ignored.
/// Its first line is a hash of the rest: FFTW's parser is never shown damaged text.
/// </summary>
internal static unsafe class FftwWisdom
{
    public static string DefaultPath => Path.Combine(FftwLibrary.CacheFolder, $"{FftwLibrary.Version}.wisdom");

    public static bool TryLoad(string path)
    {
        try
        {
            lock (FftwPlan.Planner)
            {
                return File.ReadAllText(path).Split('\n', 2) is [var hash, var wisdom]
                    && hash == Hash(wisdom)
                    && Fftw.ImportWisdom(wisdom) != 0;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static bool TrySave(string path)
    {
        TryLoad(path); // Keeps what other processes have measured meanwhile.
        string wisdom = Export();
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(temporary, $"{Hash(wisdom)}\n{wisdom}");
            File.Move(temporary, path, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static string Export()
    {
        var text = new StringBuilder();
        using var state = new GCHandle<StringBuilder>(text);
        lock (FftwPlan.Planner)
        {
            Fftw.ExportWisdom(&Append, GCHandle<StringBuilder>.ToIntPtr(state));
        }

        return text.ToString();
    }

    private static string Hash(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Append(byte character, nint state) =>
        GCHandle<StringBuilder>.FromIntPtr(state).Target.Append((char)character);
}
