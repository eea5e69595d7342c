using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ProxRepro.Reporting;

/// <summary>A curve's values in decibels, with the time at which each was reached.</summary>
internal sealed record Series(Curve Curve, IReadOnlyList<double> Seconds, IReadOnlyList<double> Values);

/// <summary>Draws the plots as SVG documents.</summary>
internal static class Plots
{
    private const double Width = 560;
    private const double LegendRowHeight = 18;
    private const int ContourGrid = 101;

    public static string Convergence(IReadOnlyList<Series> all, string quantity, bool againstTime)
    {
        var model = NewModel();
        double[] values = [.. all.SelectMany(series => series.Values).Where(double.IsFinite).Append(-1)];
        double longest = all.Max(series => series.Seconds[series.Values.Count - 1]);
        var (unit, perSecond) = longest < 1 ? ("ms", 1000) : ("s", 1);
        AddAxis(model, AxisPosition.Bottom, againstTime ? $"Time ({unit})" : "Iteration", 0,
            againstTime ? longest * perSecond : all[0].Values.Count - 1);
        AddAxis(model, AxisPosition.Left, $"{quantity} (dB)",
            Math.Max(5 * Math.Floor(values.Min() / 5), Limit.PlotFloor), Math.Clamp(values.Max(), 0, 20));
        foreach (var (series, colour) in all.Zip(CurveStyle.Colours([.. all.Select(series => series.Curve)])))
        {
            AddLine(model, series.Curve, colour, series.Values.Select(
                (value, n) => new DataPoint(againstTime ? series.Seconds[n] * perSecond : n, value)));
        }

        return Export(model, 350, all.Count);
    }

    /// <summary>The iterates in the plane, over the level line through each curve's first step.</summary>
    public static string Orbits(Problem problem, IReadOnlyList<Trace> traces, NdArray limit)
    {
        var model = NewModel();
        model.PlotType = PlotType.Cartesian;
        double reach = 1.15 * traces.SelectMany(trace => trace.Orbit)
            .Select(point => Math.Max(Math.Abs(point.X - limit[0]), Math.Abs(point.Y - limit[1])))
            .Where(double.IsFinite).Max();
        double[] Grid(double centre) => ArrayBuilder.CreateVector(centre - reach, centre + reach, ContourGrid);
        double Value(double x, double y) => problem.Value(new NdArray(problem.Shape, [x, y]));
        double[] xs = Grid(limit[0]), ys = Grid(limit[1]);
        double[,] surface = ArrayBuilder.Evaluate(Value, xs, ys);
        AddAxis(model, AxisPosition.Bottom, "ξ₁", xs[0], xs[^1]);
        AddAxis(model, AxisPosition.Left, "ξ₂", ys[0], ys[^1]);
        foreach (var (trace, colour) in traces.Zip(CurveStyle.Colours([.. traces.Select(trace => trace.Curve)])))
        {
            model.Series.Add(new ContourSeries
            {
                ColumnCoordinates = xs,
                RowCoordinates = ys,
                Data = surface,
                ContourLevels = [Value(trace.Orbit[1].X, trace.Orbit[1].Y)],
                Color = OxyColor.FromAColor(120, colour),
                LabelStep = int.MaxValue,
                LabelFormatString = " ",
                LabelBackground = OxyColors.Undefined,
            });
            var line = AddLine(model, trace.Curve, colour, trace.Orbit.Select(at => new DataPoint(at.X, at.Y)));
            (line.StrokeThickness, line.MarkerType, line.MarkerFill) = (1, MarkerType.Circle, colour);
        }

        return Export(model, Width, traces.Count);
    }

    public static PlotModel NewModel() => new()
    {
        Culture = CultureInfo.InvariantCulture,
        Background = OxyColors.White,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        Padding = new OxyThickness(8, 12, 20, 4),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendSymbolLength = 36,
                LegendLineSpacing = 2,
                LegendFontSize = 12,
                LegendPadding = 2,
            },
        },
    };

    /// <summary>Adds an axis with grid lines, in the style that all plots share.</summary>
    public static void AddGridAxis(PlotModel model, LinearAxis axis)
    {
        axis.AxisTitleDistance = 8;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        model.Axes.Add(axis);
    }

    private static void AddAxis(PlotModel model, AxisPosition position, string title, double from, double to) =>
        AddGridAxis(model, new LinearAxis
        {
            Position = position,
            Title = title,
            Minimum = from,
            Maximum = to,
            IntervalLength = position == AxisPosition.Left ? 35 : 60,
        });

    private static LineSeries AddLine(PlotModel model, Curve curve, OxyColor colour, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries
        {
            Title = CurveStyle.Label(curve),
            Color = colour,
            Dashes = CurveStyle.Dashes(curve),
            StrokeThickness = 2,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(points);
        model.Series.Add(line);
        return line;
    }

    public static string Export(PlotModel model, double height, int legendRows) => new SvgExporter
    {
        Width = Width,
        Height = height + (LegendRowHeight * legendRows),
        IsDocument = true,
        TextMeasurer = new TextMeasurer(),
        UseVerticalTextAlignmentWorkaround = true,
    }.ExportToString(model);
}
