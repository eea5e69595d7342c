using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ProxRepro.Reporting;

/// <summary>Draws the histories of solves as an SVG document: residuals above, and objectives below.</summary>
internal static class HistoryPlot
{
    private const string Residual = "Residual", Objective = "|Objective − last objective|";

    public static string Draw(IReadOnlyList<SolverResult> results, IReadOnlyList<string> labels, bool byTime)
    {
        if (results.Count == 0 || results.Any(result => result.History.Count < 2))
        {
            throw new ArgumentException(
                "Each result needs two entries in its history. With a tolerance of 0, solve with -HistoryInterval.");
        }

        if (labels.Count != 0 && labels.Count != results.Count)
        {
            throw new ArgumentException($"There are {labels.Count} labels for {results.Count} results. Give one each.");
        }

        var model = Plots.NewModel();
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = byTime ? "Time (s)" : "Iteration",
            Minimum = 0,
            MinorTickSize = 0,
        });
        AddPanel(Residual, 0.53, 1, (_, entry) => entry.Residual);
        AddPanel(Objective, 0, 0.47, (result, entry) => Math.Abs(entry.Objective - result.History[^1].Objective));
        return Plots.Export(model, 520, results.Count);

        void AddPanel(string title, double from, double to, Func<SolverResult, HistoryEntry, double> quantity)
        {
            // The axis holds decimal logarithms, so that its labels stay plain text.
            Plots.AddGridAxis(model, new LinearAxis
            {
                Key = title,
                Title = title,
                StartPosition = from,
                EndPosition = to,
                MinimumMajorStep = 1,
                MinimumRange = 2,
                IntervalLength = 30,
                LabelFormatter = power => FormattableString.Invariant($"1e{(int)Math.Round(power)}"),
            });
            foreach (var (k, result) in results.Index())
            {
                string name = $"{k + 1}: {result.Method.Split(' ')[0]}, {result.StopReason}";
                var line = new LineSeries
                {
                    Title = title != Residual ? null : labels.ElementAtOrDefault(k) ?? name,
                    YAxisKey = title,
                    Color = model.DefaultColors[k % model.DefaultColors.Count],
                };
                line.Points.AddRange(result.History
                    .Select(at => new DataPoint(byTime ? at.Seconds : at.Iteration, Math.Log10(quantity(result, at))))
                    .Where(point => double.IsFinite(point.Y)));
                model.Series.Add(line);
            }
        }
    }
}
