namespace ProxRepro.Imaging;

/// <summary>
/// The responses of 5×5 stencils at a sample of pixels. The even one measures noise. The odd ones are independent of it
/// in noise, so they can choose flat places without bias.
/// </summary>
internal static class FineDetail
{
    private const int MostSamples = 60_000, FewestSamples = 1000;

    /// <summary>Fourth differences along both axes leave next to nothing of a scene that is at all blurred.</summary>
    private static readonly double[] Fourth = [1, -4, 6, -4, 1], Third = [-1, 2, 0, -2, 1];

    /// <summary>The variance of white noise at the flattest seventh of the places, as between lines of text.</summary>
    public static double? Variance(View[] samples)
    {
        const double MedianSquare = 0.455;

        // Noise that was clipped at zero would pass for less.
        View WithoutZeros(View view) =>
            view with { Data = new(view.Data.Shape, [.. view.Data.ToArray().Select(y => y == 0 ? double.NaN : y)]) };
        var responses = Array.FindAll(Of(Array.ConvertAll(samples, WithoutZeros)).Squares, each => each.Odd > 0);
        double[] squares = Array.ConvertAll(responses, each => each.Even);
        Array.Sort(Array.ConvertAll(responses, each => each.Odd), squares);
        Array.Sort(squares, 0, squares.Length / 7);
        return squares.Length < FewestSamples ? null : squares[squares.Length / 14] / MedianSquare;
    }

    /// <summary>The mean value around each place, and the squared responses there.</summary>
    public static (double[] Values, (double Even, double Odd)[] Squares) Of(View[] samples)
    {
        List<double> values = [];
        List<(double, double)> squares = [];
        int step = 1 + (samples.Sum(view => view.Data.Length) / MostSamples);
        foreach (var view in samples)
        {
            var data = view.Measured().AsSpan();
            var (rows, columns) = (view.Data.Shape.Rows, view.Data.Shape.Columns);
            for (int row = 0; row + 4 < rows; row++)
            {
                for (int column = row % step; column + 4 < columns; column += step)
                {
                    double response = 0, down = 0, across = 0, both = 0, value = 0;
                    for (int k = 0; k < 5; k++)
                    {
                        var line = data.Slice(((row + k) * columns) + column, 5);
                        double even = line[0] + line[4] - (4 * (line[1] + line[3])) + (6 * line[2]);
                        double odd = line[4] - line[0] + (2 * (line[1] - line[3]));
                        (response, across) = (response + (Fourth[k] * even), across + (Fourth[k] * odd));
                        (down, both) = (down + (Third[k] * even), both + (Third[k] * odd));
                        value += k is > 0 and < 4 ? line[1] + line[2] + line[3] : 0;
                    }

                    if (!double.IsNaN(response))
                    {
                        values.Add(value / 9);
                        squares.Add(
                            (response * response / (70 * 70), (down * down) + (across * across) + (7 * both * both)));
                    }
                }
            }
        }

        return ([.. values], [.. squares]);
    }
}
