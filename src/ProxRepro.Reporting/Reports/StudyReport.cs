using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>Writes study.html and study.csv, which gather the claims of many runs.</summary>
internal static class StudyReport
{
    public static StudyFinding[] Write(string outputPath, IEnumerable<ExperimentResult> runs)
    {
        ExperimentResult[] results = [.. runs.Where(result => result.Claims.Count > 0)
            .OrderBy(result => result.Name, StringComparer.Ordinal)
            .ThenBy(result => (result.Parameters.TuningTrials, result.Parameters.Seed))];
        if (results.Length == 0)
        {
            throw new ArgumentException("No run has an S/P pair of curves. Give the folders of runs that do.");
        }

        var findings = StudyFinding.Among(results);
        var page = new HtmlPage("Gradient or prox? Stated and tuned steps over several seeds");
        foreach (var steps in findings.GroupBy(finding => finding.Tuned).OrderBy(steps => steps.Key))
        {
            var claims = steps.Where(finding => finding.Measure == "iterations").Zip(
                steps.Where(finding => finding.Measure == "time"),
                (iterations, time) => new Claim(time.Gradient, time.Proximal, iterations.Verdict, time.Verdict));
            page.Add("p", $"{Heading(steps.Key)}. {Conclusion.Of(claims)}", "conclusion");
        }

        page.Add("p", ExperimentReport.VerdictRule);
        page.Add("p",
            "Each cell gives the verdict of most seeds, unless some seed contradicts it, and then the cost of S " +
            "divided by that of P to −60 dB: the median and the range. Above 1 favours P. * marks a cell in which a " +
            "curve was stopped at its cap, and † a verdict on which the seeds disagree.");
        AddFindings(page, findings, results, tuned: false);
        AddFindings(page, findings, results, tuned: true);
        AddCurves(page, results);
        foreach (string note in results.Select(result => ExperimentReport.Describe(result.Environment))
            .Concat(results.SelectMany(result => result.Warnings.Select(text => $"{result.Name}: {text}"))).Distinct())
        {
            page.Add("p", note, "note");
        }

        page.Save(Path.Combine(outputPath, "study.html"));
        WriteRuns(Path.Combine(outputPath, "study.csv"), results);
        return findings;
    }

    private static string Heading(bool tuned) => tuned ? "With tuned steps" : "With the stated steps";

    private static void AddFindings(HtmlPage page, StudyFinding[] findings, ExperimentResult[] results, bool tuned)
    {
        var pairs = findings.Where(finding => finding.Tuned == tuned).ToLookup(
            finding => (finding.Experiment, finding.Size, finding.Gradient, finding.Proximal));
        if (pairs.Count == 0)
        {
            return;
        }

        page.Add("h2", Heading(tuned));
        page.AddTable(
            [
                "Experiment", "Size", "S / P",
                "In iterations", "Holds for", "S ÷ P", "In time", "Holds for", "S ÷ P", "FFT",
            ],
            pairs.Select(TableCell[] (pair) =>
            [
                pair.Key.Experiment,
                pair.Key.Size,
                $"{pair.Key.Gradient} / {pair.Key.Proximal}",
                .. pair.SelectMany(IEnumerable<TableCell> (finding) =>
                [
                    TableCell.Of(finding.Verdict, runsDisagree: finding.Verdicts.Distinct().Count() > 1),
                    $"{finding.Verdicts.Count(verdict => verdict == Verdict.Holds)} of {finding.Verdicts.Count} seeds",
                    new(finding.Spread, "number"),
                ]),
                string.Join(", ", results.Where(result => (result.Name, result.Tuned) == (pair.Key.Experiment, tuned))
                    .Select(result => result.Fft).Distinct()),
            ]));
    }

    private static void AddCurves(HtmlPage page, ExperimentResult[] results)
    {
        static TableCell[] Medians(Crossing[] crossings) => crossings.Length == 0 ? ["", ""] :
        [
            new(Invariant($"{StudyFinding.Median(crossings.Select(crossing => (double)crossing.Iterations)):F0}") +
                (crossings.All(crossing => crossing.Reached) ? "" : " *"), "number"),
            new(Invariant($"{StudyFinding.Median(crossings.Select(crossing => 1000 * crossing.Seconds)):F1}"),
                "number"),
        ];

        int trials = results.Max(result => result.Parameters.TuningTrials);
        page.Add("h2", "What tuning changes");
        page.Add("p", $"Medians to −60 dB. Each curve of each seed was tuned separately, in up to {trials} trials.");
        page.AddTable(
            ["Experiment", "Size", "Curve", "Stated: iterations", "Stated: ms", "Tuned: iterations", "Tuned: ms"],
            from result in results
            from curve in result.Curves
            group (result.Tuned, Crossing: curve.Crossings[^1])
            by (Experiment: result.Name, result.Size, Curve: curve.Name) into runs
            let byTuning = runs.ToLookup(run => run.Tuned, run => run.Crossing)
            select (TableCell[])
            [
                runs.Key.Experiment, runs.Key.Size, runs.Key.Curve,
                .. Medians([.. byTuning[false]]), .. Medians([.. byTuning[true]]),
            ]);
    }

    private static void WriteRuns(string path, ExperimentResult[] results) => CurveTable.Write(
        path,
        ["experiment", "seed", "tuning_trials", "curve", "decibels", "reached", "iterations", "seconds"],
        from result in results
        from curve in result.Curves
        from crossing in curve.Crossings
        select new[]
        {
            result.Name, Invariant($"{result.Parameters.Seed}"), $"{result.Parameters.TuningTrials}", curve.Name,
            CurveTable.Format(crossing.Decibels), crossing.Reached ? "1" : "0", $"{crossing.Iterations}",
            CurveTable.Format(crossing.Seconds),
        });
}
