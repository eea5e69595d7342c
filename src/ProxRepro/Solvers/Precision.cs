using System.Diagnostics.CodeAnalysis;

namespace ProxRepro;

/// <summary>The numbers that a solver's arrays hold. Sums, steps and results are doubles either way.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the names of the two formats.")]
public enum Precision
{
    /// <summary>64 bits.</summary>
    Double,

    /// <summary>
    /// 32 bits, which is faster and takes half the memory, but meets no tolerance below 1e-4. Small problems and badly
    /// scaled operators still run in double.
    /// </summary>
    Single,
}
