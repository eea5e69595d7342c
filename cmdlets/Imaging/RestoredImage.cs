using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>What Restore-ProxImage did to one image, or to one page or volume of it.</summary>
public sealed class RestoredImage
{
    internal RestoredImage()
    {
    }

    /// <summary>The file that was read, or the views that were fused.</summary>
    public required string[] SourcePath { get; init; }

    /// <summary>The file that was written.</summary>
    public required string RestoredPath { get; init; }

    /// <summary>The page, or the first page of a volume, counting from 1.</summary>
    public required int Page { get; init; }

    /// <summary>The channel of a volume, counting from 1.</summary>
    public int? Channel { get; internal init; }

    /// <summary>The time point of a volume, counting from 1.</summary>
    public int? TimePoint { get; internal init; }

    /// <summary>The deviation of the noise, in the image's units.</summary>
    public required double Noise { get; init; }

    /// <summary>The prior that was used; of the first channel, if they differ.</summary>
    public ImagePrior Prior { get; private init; }

    /// <summary>The weight of the prior; for the nonlocal one, that of its first solve.</summary>
    public required double Weight { get; init; }

    /// <summary>The second derivatives' share of the prior.</summary>
    public required double Curvature { get; init; }

    /// <summary>The most iterations that any channel or tile took.</summary>
    public required int Iterations { get; init; }

    /// <summary>The time taken, without reading and writing.</summary>
    public required double Seconds { get; init; }

    /// <summary>Why the solver stopped.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>What was found in the input and the result, and what was done about it.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    internal RestorationChoices? Choices { get; private init; }

    /// <summary>All of a result but its pixels, which a long batch could not keep.</summary>
    internal static RestoredImage Of(RestorationJob job, RestoredPage page) => new()
    {
        SourcePath = [.. job.Inputs],
        RestoredPath = job.Output,
        Page = page.Page,
        Channel = page.Channel,
        TimePoint = page.TimePoint,
        Noise = page.Result.Noise,
        Prior = page.Result.Prior,
        Weight = page.Result.Weight,
        Curvature = page.Result.Curvature,
        Iterations = page.Result.Iterations,
        Seconds = page.Result.Seconds,
        StopReason = page.Result.StopReason,
        Findings = page.Result.Findings,
        Choices = page.Result.Choices,
    };
}
