using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>Draws the noise of a restoration against brightness and against frequency, as SVG documents.</summary>
internal static class NoisePlots
{
    private const int Height = 300, BrightnessSteps = 64;

    /// <summary>A spectrum is tabulated at this many steps up to half a cycle per pixel.</summary>
    private const int FrequencySteps = 8;

    /// <param name="result">The restoration.</param>
    /// <param name="least">The darkest value to show.</param>
    /// <param name="most">The brightest.</param>
    public static (byte[] Svg, string Caption)[] Of(RestorationResult result, double least, double most)
    {
        bool isColor = result.Choices.IsColor;
        (string Name, NoiseProfile Noise)[] channels = [.. result.Models.Select((model, k) => (
            !isColor ? $"channel {k + 1}" : k == 0 ? "brightness" : $"colour difference {k}", model.Noise[0]))];

        // The law of a colour image follows the sum of its planes over √3, in linear light if it was decoded.
        var values = NdArray.Vector([.. Enumerable.Range(0, BrightnessSteps + 1)
            .Select(k => double.Lerp(least, most, (double)k / BrightnessSteps))]);
        result.Choices.Curve?.Decode(values);
        IEnumerable<DataPoint> ByBrightness(NoiseProfile noise) => values.ToArray()
            .Select(value => new DataPoint(value, noise.DeviationAt(value * (isColor ? Math.Sqrt(3) : 1))));
        static IEnumerable<DataPoint> ByFrequency(NoiseProfile noise) => Enumerable.Range(0, FrequencySteps + 1)
            .Select(k => new DataPoint(
                0.5 * k / FrequencySteps,
                noise.Deviation * Math.Sqrt(noise.Correlation is { } power ? (power[k, 0] + power[0, k]) / 2 : 1)));
        return
        [
            (Draw(result.Choices.Curve is null ? "Value" : "Linear light", "Standard deviation", ByBrightness),
                "The noise of a pixel against its brightness"),
            (Draw("Cycles per pixel", "Amplitude", ByFrequency),
                "The noise against frequency, along the rows and columns. White noise is level."),
        ];

        byte[] Draw(string across, string up, Func<NoiseProfile, IEnumerable<DataPoint>> points)
        {
            var model = Plots.NewModel();
            foreach (var (name, noise) in channels)
            {
                var line = new LineSeries { Title = channels.Length > 1 ? name : null };
                line.Points.AddRange(points(noise));
                model.Series.Add(line);
            }

            double top = channels.Max(channel => points(channel.Noise).Max(point => point.Y));
            Plots.AddGridAxis(model, new LinearAxis { Position = AxisPosition.Bottom, Title = across });
            Plots.AddGridAxis(model, new LinearAxis { Title = up, Minimum = 0, Maximum = 1.1 * top });
            return Encoding.UTF8.GetBytes(Plots.Export(model, Height, channels.Length > 1 ? channels.Length : 0));
        }
    }
}
