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
        page.Add("p", ExperimentReport.VerdictRule);
        page.Add("p",
            "Each cell gives the verdict of most seeds, unless some seed contradicts it, and then the cost of S " +
            "divided by that of P to −60 dB: the median and the range. Above 1 favours P. * marks a cell in which a " +
            "curve was stopped at its cap.");
        AddFindings(page, "With the stated steps", findings.Where(finding => !finding.Tuned));
        AddFindings(page, "With tuned steps", findings.Where(finding => finding.Tuned));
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

    private static void AddFindings(HtmlPage page, string heading, IEnumerable<StudyFinding> findings)
    {
        var pairs = findings.ToLookup(
            finding => (finding.Experiment, finding.Size, finding.Gradient, finding.Proximal));
        if (pairs.Count == 0)
        {
            return;
        }

        page.Add("h2", heading);
        page.AddTable(
            ["Experiment", "Size", "S / P", "In iterations", "Holds for", "S ÷ P", "In time", "Holds for", "S ÷ P"],
            pairs.Select(Cell[] (pair) =>
            [
                pair.Key.Experiment,
                pair.Key.Size,
                $"{pair.Key.Gradient} / {pair.Key.Proximal}",
                .. pair.SelectMany(IEnumerable<Cell> (finding) =>
                [
                    finding.Verdict,
                    $"{finding.Verdicts.Count(verdict => verdict == Verdict.Holds)} of {finding.Verdicts.Count} seeds",
                    new(finding.Spread, "number"),
                ]),
            ]));
    }

    private static void AddCurves(HtmlPage page, ExperimentResult[] results)
    {
        static Cell[] Medians(Crossing[] crossings) => crossings.Length == 0 ? ["", ""] :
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
            select (Cell[])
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
