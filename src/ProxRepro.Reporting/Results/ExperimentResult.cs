using System.Text.Json.Serialization;

namespace ProxRepro.Reporting;

/// <summary>What a run of an experiment found. It is stored as run.json in <see cref="Folder"/>.</summary>
public sealed record ExperimentResult
{
    internal const string FileName = "run.json";

    /// <summary>The experiment's name, which is also its folder's.</summary>
    public required string Name { get; init; }

    /// <summary>The experiment in a few words.</summary>
    public required string Title { get; init; }

    /// <summary>The extents of the unknown.</summary>
    public required IReadOnlyList<int> Shape { get; init; }

    /// <summary>How the experiment was run.</summary>
    public required RunParameters Parameters { get; init; }

    /// <summary>The versions, the FFT back end and the processor.</summary>
    public required IReadOnlyDictionary<string, string> Environment { get; init; }

    /// <summary>The SHA-256 of each input file and array.</summary>
    public required IReadOnlyDictionary<string, string> Inputs { get; init; }

    /// <summary>Each curve's steps, and when it reached −40 and −60 dB.</summary>
    public required IReadOnlyList<CurveResult> Curves { get; init; }

    /// <summary>The verdict on "P is faster than S" for each pair of curves.</summary>
    public required IReadOnlyList<Claim> Claims { get; init; }

    /// <summary>Reasons to read the results with care.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The wall-clock time of the whole run.</summary>
    public double Seconds { get; init; }

    /// <summary>The folder with the tables, plots, images and arrays.</summary>
    [JsonIgnore]
    public string Folder { get; init; } = "";

    /// <summary>The report, which covers every experiment of the same output folder.</summary>
    [JsonIgnore]
    public string Report => Path.GetFullPath(Path.Combine(Folder, "..", "..", ExperimentReport.FileName));

    internal string Size => string.Join('×', Shape);

    internal string Fft => Environment.GetValueOrDefault("fft", "not recorded");

    internal bool Tuned => Parameters.TuningTrials > 0;

    [JsonInclude]
    internal bool FromPaper { get; init; }

    [JsonInclude]
    internal LimitSummary? Limit { get; init; }

    [JsonInclude]
    internal IReadOnlyList<Figure> Plots { get; init; } = [];

    [JsonInclude]
    internal IReadOnlyList<Figure> Panels { get; init; } = [];

    /// <summary>Every file that the run wrote, so that the next run can remove the ones that it does not.</summary>
    [JsonInclude]
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The folder, so that a result can stand wherever a path is wanted.</summary>
    public override string ToString() => Folder;

    internal static ExperimentResult Read(string folder)
    {
        var result = VersionedJson.Read<ExperimentResult>(Path.Combine(folder, FileName));
        return result with
        {
            Folder = folder,
            Claims = [.. result.Claims.Select(claim => claim.WithMixedVerdicts(result.Curves))],
        };
    }

    /// <summary>The results in an experiment's folder or in a whole output folder, in the paper's order.</summary>
    internal static ExperimentResult[] ReadAll(string path)
    {
        string figures = Path.Combine(path, ResultFolder.Parent);
        string[] folders = Directory.Exists(figures) ? Directory.GetDirectories(figures) : [path];
        ExperimentResult[] results =
        [
            .. folders.Where(folder => File.Exists(Path.Combine(folder, FileName))).Select(Read)
                .OrderBy(result => (!result.FromPaper, result.Shape.Count))
                .ThenBy(result => result.Name, StringComparer.Ordinal),
        ];
        return results.Length > 0
            ? results
            : throw new FileNotFoundException(
                $"'{path}' holds no results. Give a folder that Invoke-ProxExperiment has written.");
    }
}

/// <summary>How a limit was found, and how far it still moved near the end, in decibels.</summary>
internal sealed record LimitSummary(string Method, int Iterations, double Drift);

/// <summary>A plot or an image in a result's folder.</summary>
internal sealed record Figure(string File, string Caption, double? Psnr = null);
