using System.Text;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>Writes OUT/figures/NAME: the tables, plots, images and arrays of one run, and last its run.json.</summary>
internal sealed class ResultFolder(string outputPath, string name)
{
    public const string Parent = "figures";
    public const string Distances = "dist_log.csv";
    public const string Costs = "cost_log.csv";
    public const string Orbits = "orbits.csv";

    private readonly string folder = Path.GetFullPath(Path.Combine(outputPath, Parent, name));
    private readonly List<string> files = [];
    private readonly List<Figure> plots = [];
    private readonly List<Figure> panels = [];
    private IReadOnlyList<string> earlierFiles = [];

    private string RecordPath => Path.Combine(folder, ExperimentResult.FileName);

    /// <summary>Fails now, before any long work, if the results could not be written or would harm an input.</summary>
    public void Prepare(IEnumerable<string> inputs)
    {
        if (name is "" or "." or ".." || name.IndexOfAny([.. Path.GetInvalidFileNameChars(), '\\']) >= 0)
        {
            throw new ArgumentException($"'{name}' cannot name a folder. Choose another name for the experiment.");
        }

        if (inputs.FirstOrDefault(Contains) is { } input)
        {
            throw new ArgumentException(
                $"'{input}' lies in '{folder}', which this run rewrites. Move it, or choose another -OutputPath.");
        }

        Directory.CreateDirectory(folder);
        earlierFiles = File.Exists(RecordPath) ? ExperimentResult.Read(folder).Files : [];
    }

    public ExperimentResult Write(
        Experiment experiment, IReadOnlyList<Trace> traces, Dictionary<string, Limit> limits, ExperimentResult result)
    {
        // Without its record, a folder that was left half written is not mistaken for a result.
        File.Delete(RecordPath);
        if (experiment.Orbits)
        {
            WriteOrbits(experiment.Problem, traces, limits["limit"].Point);
        }
        else
        {
            WriteCurves(traces, experiment);
            WritePanels(experiment, traces, limits["limit"].Point);
            foreach (var (key, array) in experiment.Inputs.Concat(
                limits.Select(limit => KeyValuePair.Create(limit.Key, limit.Value.Point))))
            {
                ImageFile.Write(Add($"arrays/{key}.npy"), array);
            }
        }

        foreach (string stale in earlierFiles.Except(files, StringComparer.OrdinalIgnoreCase)
            .Select(file => Path.Combine(folder, file)).Where(path => Contains(path) && File.Exists(path)))
        {
            File.Delete(stale);
        }

        result = result with { Folder = folder, Plots = plots, Panels = panels, Files = files };
        VersionedJson.Write(RecordPath, result);
        return result;
    }

    private bool Contains(string path) =>
        Path.GetFullPath(path).StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase);

    private string Add(string file)
    {
        files.Add(file);
        return Path.Combine(folder, file);
    }

    private void WriteCurves(IReadOnlyList<Trace> traces, Experiment experiment)
    {
        const string Distance = "Distance to the limit";
        const string Cost = "Objective gap";
        Series[] Select(Func<Trace, List<double>> values) => [.. traces.Select(trace =>
            new Series(trace.Curve, trace.Seconds, [.. values(trace).Take(experiment.Iterations + 1)]))];
        static Series[] Stated(Series[] all) => [.. all.Where(series => series.Curve != Curve.Auto)];

        var distances = Select(trace => trace.Distances);
        WriteTables("dist", distances);
        WritePlots("dist", Distance, Stated(distances));
        if (experiment.CostIterations > 0)
        {
            var costs = Select(trace => trace.Costs);
            WriteTables("cost", costs);
            WritePlots("cost", Cost, Stated(costs));
        }

        if (traces.Any(trace => trace.Curve == Curve.Auto))
        {
            WritePlots("auto", Distance, distances, ", with Auto");
        }
    }

    private void WriteTables(string stem, Series[] all)
    {
        var rows = Enumerable.Range(0, all[0].Values.Count);
        foreach (string extension in new[] { "csv", "txt" })
        {
            CurveTable.Write(
                Add($"{stem}_log.{extension}"),
                ["n", .. all.Select(series => series.Curve.Name)],
                rows.Select(n => all.Select(series => series.Values[n]).Prepend(n).Select(CurveTable.Format)));
            CurveTable.Write(
                Add($"{stem}_time_log.{extension}"),
                all.SelectMany(series => new[] { $"time_{series.Curve.Name}", series.Curve.Name }),
                rows.Select(n => all.SelectMany(series => new[] { series.Seconds[n], series.Values[n] })
                    .Select(CurveTable.Format)));
        }
    }

    private void WritePlots(string stem, string quantity, Series[] all, string remark = "")
    {
        if (all.Length > 0)
        {
            AddPlot($"{stem}_time.svg", $"{quantity} against time{remark}", Plots.Convergence(all, quantity, true));
            AddPlot($"{stem}.svg", $"{quantity} against iterations{remark}", Plots.Convergence(all, quantity, false));
        }
    }

    private void WriteOrbits(Problem problem, IReadOnlyList<Trace> traces, NdArray limit)
    {
        CurveTable.Write(Add(Orbits), ["method", "n", "xi1", "xi2"], traces.SelectMany(trace => trace.Orbit.Select(
            (point, n) => new[] { n, point.X, point.Y }.Select(CurveTable.Format).Prepend(trace.Curve.Name))));
        AddPlot("orbits.svg", "The iterates, over level lines of the objective", Plots.Orbits(problem, traces, limit));
    }

    private void AddPlot(string file, string caption, string svg)
    {
        AtomicFile.Write(Add(file), stream => stream.Write(Encoding.UTF8.GetBytes(svg)));
        plots.Add(new Figure(file, caption));
    }

    private void WritePanels(Experiment experiment, IReadOnlyList<Trace> traces, NdArray limit)
    {
        // White is 255 for 8-bit data, and otherwise the brightest pixel.
        var original = experiment.Original;
        double brightest = (original ?? limit).ToArray().Max();
        double white = brightest is <= 0 or (> 2 and <= 255) ? 255 : brightest;

        void AddPanel(string stem, string caption, NdArray? image)
        {
            if (image?.Shape is { Rows: > 1, Columns: > 1, Planes: 1 or 3 })
            {
                byte[] png = ImageFile.EncodePng(image * (255 / white));
                AtomicFile.Write(Add($"{stem}.png"), stream => stream.Write(png));
                bool comparable = image != original && image.Shape == original?.Shape;
                double? psnr = comparable ? ImageMetrics.Psnr(original!, image, white) : null;
                panels.Add(new Figure($"{stem}.png", caption, psnr));
            }
        }

        AddPanel("original", "Original", original);
        foreach (var (key, observation) in experiment.Observations)
        {
            AddPanel(key, $"Observation {key}", observation);
        }

        AddPanel("limit", "Restored (the limit)", limit);
        foreach (var trace in traces)
        {
            int n = experiment.Snapshot;
            AddPanel($"{trace.Curve.Name}-{n}", $"{trace.Curve.Name} after {n} iterations", trace.Snapshot);
        }
    }
}
