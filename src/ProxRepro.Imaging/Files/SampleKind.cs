namespace ProxRepro.Imaging;

/// <summary>The kind of number that a file stores for each sample.</summary>
public enum SampleKind
{
    /// <summary>Whole numbers from zero up.</summary>
    UnsignedInteger,

    /// <summary>Whole numbers of either sign.</summary>
    SignedInteger,

    /// <summary>IEEE 754 numbers.</summary>
    FloatingPoint,
}
