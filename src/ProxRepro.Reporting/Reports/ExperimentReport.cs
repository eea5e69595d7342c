using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>Writes OUT/report.html from every result under OUT/figures.</summary>
internal static class ExperimentReport
{
    public const string FileName = "report.html";

    // Runs in parallel may share an output folder; the last to write must have seen the others' results.
    private static readonly Lock Writing = new();

    public static string VerdictRule { get; } =
        "S activates the smooth terms by their gradients, and P activates every term by its proximity operator. " +
        "The claim is that P gets near the limit sooner. It holds if P is clearly first to −40 dB or to −60 dB and " +
        "clearly second to neither, does not hold if the same is true of S, and is mixed if each is first to one. " +
        Invariant($"Clearly means by a factor over {Claim.IterationMargin} in iterations, or {Claim.TimeMargin} ") +
        "in time. Time is the algorithm's own, with its set-up, on the processor named below.";

    public static void Write(string outputPath)
    {
        lock (Writing)
        {
            var results = ExperimentResult.ReadAll(outputPath);
            bool fromPaper = results.Any(result => result.FromPaper);
            var page = new HtmlPage(
                fromPaper ? "Proximal activation of smooth functions: a replication" : "Gradient or prox?");
            page.Add("p", Conclusion.Of(results.SelectMany(result => result.Claims)), "conclusion");
            if (fromPaper)
            {
                page.Add("p",
                    "The experiments of P. L. Combettes and L. E. Glaudin, “Proximal Activation of Smooth Functions " +
                    "in Splitting Algorithms for Convex Image Recovery”, rerun by ProxRepro on stand-in images. " +
                    "These curves are not the authors'. Algorithms carry their numbers in the paper.");
            }

            AddClaims(page, results);
            foreach (var result in results)
            {
                AddExperiment(page, result);
            }

            if (fromPaper)
            {
                AddDepartures(page);
            }

            page.Save(Path.Combine(outputPath, FileName));
        }
    }

    public static string Describe(IReadOnlyDictionary<string, string> environment) =>
        string.Join("; ", environment.Select(entry => $"{entry.Key}: {entry.Value}")) + ".";

    private static void AddClaims(HtmlPage page, ExperimentResult[] results)
    {
        if (results.All(result => result.Claims.Count == 0))
        {
            return;
        }

        page.Add("h2", "Claims");
        page.Add("p", VerdictRule);
        page.AddTable(
            [
                "Experiment", "S / P",
                .. LevelHeadings("Iterations"), "In iterations", .. LevelHeadings("Seconds"), "In time", "FFT",
            ],
            results.SelectMany(result => result.Claims.Select(TableCell[] (claim) =>
            {
                var s = result.Curves.Single(curve => curve.Name == claim.Gradient);
                var p = result.Curves.Single(curve => curve.Name == claim.Proximal);
                IEnumerable<TableCell> Pairs(Func<Crossing, string> show) =>
                    s.Crossings.Zip(p.Crossings, (a, b) => new TableCell($"{show(a)} / {show(b)}", "number"));
                return
                [
                    result.Name, new($"{s.Name} / {p.Name}", "name"),
                    .. Pairs(crossing => crossing.IterationsText), TableCell.Of(claim.Iterations),
                    .. Pairs(crossing => crossing.SecondsText), TableCell.Of(claim.Time, claim.RunsDisagree),
                    result.Fft,
                ];
            })));
        if (results.Any(result => result.Claims.Any(claim => claim.RunsDisagree)))
        {
            page.Add("p", "† Repeated runs disagree: this is the verdict of each side's fastest run, and some other " +
                "pair of runs gives another. Run it again on an idle machine.", "note");
        }

        page.Add("p", "> marks a curve that had not reached the level at its cap. If curves level off although they " +
            "converge, the problem has several solutions: run it with -OwnLimit.", "note");
    }

    private static void AddExperiment(HtmlPage page, ExperimentResult result)
    {
        var parameters = result.Parameters;
        string?[] facts =
        [
            $"Size {result.Size}",
            parameters.Image is null ? null : $"image {parameters.Image}",
            parameters.Seed is null ? null : Invariant($"seed {parameters.Seed}"),
            $"{parameters.Iterations} iterations plotted",
            $"capped at {parameters.MaxIterations}",
            parameters.OwnLimit ? "each curve against its own limit" : null,
            result.Tuned ? $"steps tuned in up to {parameters.TuningTrials} trials per curve" : null,
        ];
        page.Add("h2", result.Title == result.Name ? result.Name : $"{result.Name}: {result.Title}");
        page.Add("p", string.Join(", ", facts.OfType<string>()) + ".");
        foreach (string warning in result.Warnings)
        {
            page.Add("p", warning, "warning");
        }

        page.AddFigures("plots", result.Folder, result.Plots);
        page.AddFigures("panels", result.Folder, result.Panels);
        page.AddTable(
            ["Curve", "Algorithm", "Steps", .. LevelHeadings("Iterations"), .. LevelHeadings("Seconds"), "Timed runs"],
            result.Curves.Select(TableCell[] (curve) =>
            [
                curve.Name,
                CurveStyle.Describe(curve.Algorithm),
                curve.Steps.Count == 0 ? "default" : string.Join("; ", curve.Steps.Select(step =>
                    $"{step.Key} {string.Join(", ", step.Value.Select(value => Invariant($"{value:G4}")))}")),
                .. curve.Crossings.Select(crossing => new TableCell(crossing.IterationsText, "number")),
                .. curve.Crossings.Select(crossing => new TableCell(crossing.SecondsText, "number")),
                new(curve.RunSeconds.Count == 0 ? "" : $"{curve.RunSeconds.Count}", "number"),
            ]));
        foreach (var curve in result.Curves.Where(curve => curve.Algorithm == Algorithm.Auto))
        {
            page.Add("p", curve.Method);
        }

        page.Add("p", Describe(result.Environment), "note");
    }

    // The table is the one in docs/replication.md, so that the two cannot differ.
    private static void AddDepartures(HtmlPage page)
    {
        const string Heading = "Departures from the paper";
        string[][] rows =
        [
            .. HtmlPage.Resource("replication.md").Split('\n', StringSplitOptions.TrimEntries)
                .SkipWhile(line => line != $"## {Heading}").SkipWhile(line => !line.StartsWith('|'))
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Replace("`", "").Trim('|').Split('|', StringSplitOptions.TrimEntries)),
        ];
        page.Add("h2", Heading);
        page.AddTable(rows[0], rows[2..].Select(row => row.Select(text => new TableCell(text))));
    }

    private static IEnumerable<string> LevelHeadings(string quantity) =>
        Claim.Levels.Select(level => Invariant($"{quantity} to −{-level}\u00A0dB"));
}
