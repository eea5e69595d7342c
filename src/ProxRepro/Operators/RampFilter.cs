namespace ProxRepro;

/// <summary>The filter of a filtered back-projection, at ν cycles per bin. Each is smoother than the last.</summary>
public enum RampFilter
{
    /// <summary>|ν|.</summary>
    RamLak,

    /// <summary>|ν|·sin(πν)/(πν).</summary>
    SheppLogan,

    /// <summary>|ν|·cos(πν).</summary>
    Cosine,

    /// <summary>|ν|·cos²(πν).</summary>
    Hann,
}
