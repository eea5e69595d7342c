using System.Diagnostics;

namespace ProxRepro.Reporting;

/// <summary>One run of an experiment: finds the limit, tunes and measures each curve, and writes the results.</summary>
/// <param name="experiment">What to run.</param>
/// <param name="source">Where it came from.</param>
/// <param name="parameters">How to run it.</param>
/// <param name="progress">Is told the stage, the iteration within it, and the fraction of the work done.</param>
internal sealed class ExperimentRun(
    Experiment experiment, RunSource source, RunParameters parameters, Action<string, int, double> progress)
{
    private string stage = "";
    private double done;

    public ExperimentResult Execute(string outputPath, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        experiment.Validate();
        if (parameters is { OwnLimit: true, TuningTrials: > 0 })
        {
            throw new ArgumentException("Tuning aims at one limit for all steps. Leave out -Tune or -OwnLimit.");
        }

        var folder = new ResultFolder(outputPath, source.Name);
        folder.Prepare(source.Files.Select(file => file.Path));
        var runner = new CurveRunner(experiment, parameters.Threads, n => progress(stage, n, done), cancellation);

        stage = "Warming up";
        foreach (var curve in experiment.Curves)
        {
            WarmUp(runner, curve);
        }

        stage = "Finding the limit";
        var common = runner.FindLimit(Curve.Auto);
        var limits = new Dictionary<string, Limit> { ["limit"] = common };
        var traces = new List<Trace>();
        foreach (var stated in experiment.Curves)
        {
            done = (traces.Count + 1.0) / (experiment.Curves.Count + 1);
            var (curve, limit) = (stated, common);
            if (parameters.TuningTrials > 0 && curve.Algorithm != Algorithm.Auto)
            {
                stage = $"Tuning {curve.Name}";
                curve = new StepTuner(runner, experiment.Problem, common, parameters.TuningTrials).Tune(curve);
            }

            if (parameters.OwnLimit)
            {
                stage = $"Finding the limit of {curve.Name}";
                limits[$"limit_{curve.Name}"] = limit = runner.FindLimit(curve);
            }

            stage = curve.Name;
            traces.Add(runner.Measure(curve, limit, parameters.MaxIterations, parameters.Runs));
        }

        var result = Summarize(traces, limits) with { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
        result = folder.Write(experiment, traces, limits, result);
        ExperimentReport.Write(outputPath);
        return result;
    }

    private static void WarmUp(CurveRunner runner, Curve curve)
    {
        try
        {
            runner.WarmUp(curve);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"Curve {curve.Name}: {error.Message}", error);
        }
    }

    private ExperimentResult Summarize(List<Trace> traces, Dictionary<string, Limit> limits)
    {
        CurveResult[] curves = [.. traces.Select(CurveResult.Of)];
        var roughest = limits.Values.MaxBy(limit => limit.Drift)!;
        double lowest = traces.SelectMany(trace => trace.Distances).Where(double.IsFinite).Min();
        double needed = Math.Max(lowest, Limit.PlotFloor) - 20;
        string[] warnings = roughest.Drift <= needed || experiment.Orbits ? [] :
        [
            FormattableString.Invariant(
                $"The limit was still moving by {roughest.Drift:F0} dB after {roughest.Iterations} iterations, ") +
            FormattableString.Invariant($"so distances below {roughest.Drift + 20:F0} dB are uncertain."),
        ];
        return new ExperimentResult
        {
            Name = source.Name,
            Title = source.Title,
            FromPaper = source.FromPaper,
            Shape = experiment.Problem.Shape.ToArray(),
            Parameters = parameters,
            Environment = Provenance.Environment(),
            Inputs = Provenance.Hashes(source.Files, experiment.Inputs),
            Limit = new LimitSummary(roughest.Method, roughest.Iterations, roughest.Drift),
            Curves = curves,
            Claims = experiment.Orbits ? [] : Claim.Among(curves),
            Warnings = warnings,
        };
    }
}
