using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ProxRepro.Reporting;

/// <summary>What a reader needs to tell whether two runs had the same inputs and surroundings.</summary>
internal static class Provenance
{
    public static Dictionary<string, string> Environment() => new()
    {
        ["proxRepro"] = typeof(Provenance).Assembly.GetName().Version!.ToString(3),
        ["runtime"] = RuntimeInformation.FrameworkDescription,
        ["system"] = RuntimeInformation.OSDescription,
        ["processor"] = $"{ProcessorName()}, {System.Environment.ProcessorCount} logical cores",
        ["fft"] = Fourier.Backend,
    };

    /// <summary>The SHA-256 of each file's bytes, and of each array's doubles in row-major order.</summary>
    public static Dictionary<string, string> Hashes(
        IEnumerable<(string Role, string Path)> files, IEnumerable<KeyValuePair<string, NdArray>> arrays) =>
        files.Select(file => (file.Role, Hash(File.ReadAllBytes(file.Path))))
            .Concat(arrays.Select(array => (array.Key, Hash(MemoryMarshal.AsBytes(array.Value.AsSpan())))))
            .ToDictionary();

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static string ProcessorName()
    {
        const string LinuxInfo = "/proc/cpuinfo";
        string? name = File.Exists(LinuxInfo)
            ? File.ReadLines(LinuxInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(':', 2)[^1].Trim()
            : System.Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return name ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
