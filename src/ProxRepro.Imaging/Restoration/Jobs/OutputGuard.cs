using static ProxRepro.Imaging.AtomicFile;

namespace ProxRepro.Imaging;

/// <summary>Keeps a batch from replacing its inputs, its own results, or other files unasked.</summary>
internal sealed class OutputGuard(IEnumerable<string> inputs, bool mayReplace)
{
    private static readonly StringComparer Paths =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> inputs = new(inputs.Select(path => Resolve(path)), Paths);
    private readonly HashSet<string> outputs = new(Paths);

    public static bool AreSame(string first, string second) => Paths.Equals(Resolve(first), Resolve(second));

    /// <summary>Returns the path, which no later output may have.</summary>
    public string Claim(string path)
    {
        string resolved = Resolve(path);
        string? objection =
            inputs.Contains(resolved) ? "is an input, and inputs are never replaced. Choose another destination"
            : !outputs.Add(resolved) ? "is the result of another input of that name. Restore them to separate folders"
            : !mayReplace && File.Exists(path) ? "exists. Use `Overwrite` to replace it"
            : null;
        return objection is null ? path : throw new IOException($"'{path}' {objection}.");
    }
}
