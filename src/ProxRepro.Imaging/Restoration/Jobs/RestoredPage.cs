namespace ProxRepro.Imaging;

/// <summary>How one page or one volume of a file was restored.</summary>
public sealed class RestoredPage
{
    internal RestoredPage(string name, int page, RestorationResult result, SampleFormat format) =>
        (Name, Page, Result, Format) = (name, page, result, format);

    /// <summary>The name of the input, with the page, channel or time point if it has several.</summary>
    public string Name { get; }

    /// <summary>The page, or the first page of a volume, counting from 1.</summary>
    public int Page { get; }

    /// <summary>The channel of a volume, counting from 1.</summary>
    public int? Channel { get; internal init; }

    /// <summary>The time point of a volume, counting from 1.</summary>
    public int? TimePoint { get; internal init; }

    /// <summary>The choices and findings. For a volume, which is only in the file, its image is a section.</summary>
    public RestorationResult Result { get; private set; }

    /// <summary>That of the output.</summary>
    internal SampleFormat Format { get; }

    /// <summary>What the result's image shows, as it was in the first view, if pictures are kept.</summary>
    internal NdArray? Before { get; init; }

    /// <summary>The PSFs as planes, for a report.</summary>
    internal IReadOnlyList<NdArray> PsfPictures { get; init; } = [];

    /// <summary>A copy whose findings are put in other words.</summary>
    internal RestoredPage Reworded(Func<string, string> reword)
    {
        var copy = (RestoredPage)MemberwiseClone();
        copy.Result = Result.With([.. Result.Findings.Select(finding => finding.Reworded(reword))]);
        return copy;
    }

    /// <summary>A result, with the finding on what the output's format loses, if it loses anything.</summary>
    internal static RestorationResult WithClipping(
        RestorationResult result, OutputClipping clipping, bool isConverted) =>
        clipping.Find(result.Noise, isConverted) is var (message, isWarning)
            ? result.With([.. result.Findings, new("Clipping", $"{message}", isWarning)])
            : result;
}
