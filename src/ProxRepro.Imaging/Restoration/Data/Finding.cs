using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>Something that a restoration found in its input or its result, and what it did about it.</summary>
/// <remarks>A message names an option in backticks, as in `Weight` or `Skip = Outliers`.</remarks>
public sealed class Finding
{
    private readonly string text;

    /// <summary>The number of values that the text is about, if it is about some.</summary>
    private readonly long? count;

    internal Finding(string topic, FormattableString message, bool isWarning = false)
        : this(topic, null, Invariant(message), isWarning)
    {
    }

    private Finding(string topic, long? count, string text, bool isWarning) =>
        (Topic, this.count, this.text, IsWarning) = (topic, count, text, isWarning);

    /// <summary>
    /// Psf, Missing, Border, Outliers, Saturation, Light, Channels, Series, Noise, Blur, Prior, Solver or Clipping.
    /// </summary>
    public string Topic { get; }

    /// <summary>What was found and done; in a warning, also the remedy.</summary>
    public string Message => count is null ? text : Invariant($"{count:N0} {text}");

    /// <summary>Whether the result may be worse for it.</summary>
    public bool IsWarning { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;

    /// <summary>A finding whose message starts with a count, which <see cref="Merge"/> can add up.</summary>
    internal static Finding Counted(string topic, long count, FormattableString text, bool isWarning = false) =>
        new(topic, count, Invariant(text), isWarning);

    /// <summary>Joins the findings that say the same of several planes, views or channels.</summary>
    internal static List<Finding> Merge(IEnumerable<Finding> findings) =>
    [
        .. from finding in findings
           group finding by (finding.Topic, finding.text, IsCounted: finding.count is not null) into alike
           let total = alike.Key.IsCounted ? alike.Sum(each => each.count) : null
           select new Finding(alike.Key.Topic, total, alike.Key.text, alike.Any(each => each.IsWarning)),
    ];

    internal Finding Reworded(Func<string, string> reword) => new(Topic, count, reword(text), IsWarning);
}
