namespace ProxRepro;

/// <summary>The parts of an array whose distances a <see cref="Penalty"/> measures one by one.</summary>
public enum Grouping
{
    /// <summary>The whole array.</summary>
    Whole,

    /// <summary>Each element.</summary>
    Element,

    /// <summary>Each pixel's values across the planes, such as the components of a gradient.</summary>
    Pixel,

    /// <summary>Each row.</summary>
    Row,
}
