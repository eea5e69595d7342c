namespace ProxRepro.Imaging;

/// <summary>Gathers, tile by tile, the signs that a restoration was given the wrong blur.</summary>
internal sealed class ResultInspection
{
    /// <summary>In deviations of the noise. A good fit leaves about 1.</summary>
    private const double MostResidual = 2;

    /// <summary>The limit on <see cref="Ringing"/>, set by trial between right and wrong PSFs.</summary>
    private const double MostRinging = 1.25;

    private double squares, count;
    private (double Sum, double Squares) sharp, blurred;

    /// <summary>The root mean square residual, in deviations of the noise.</summary>
    public double Residual => Math.Sqrt(squares / Math.Max(count, 1));

    /// <summary>
    /// How much less sparse the gradient is in the result than in its blurred image, by the ratio of the ℓ1 and ℓ2
    /// norms. Undoing the right blur sharpens edges, which gives less than 1; ripples give more.
    /// </summary>
    public double Ringing => sharp.Sum / blurred.Sum * Math.Sqrt(blurred.Squares / sharp.Squares);

    public void Add(Measurement view, NdArray solution, NdArray fit)
    {
        var residual = view.Residual(fit);
        squares += residual.Dot(residual);
        count += view.KnownCount;
        Gather(ref sharp, solution, view);
        Gather(ref blurred, fit, view);
    }

    public void Report(string channel, bool isBlurred, List<Finding> findings)
    {
        string? sign = isBlurred && Ringing > MostRinging ? "The result rings"
            : Residual > MostResidual ? FormattableString.Invariant($"The residual is {Residual:F1} times the noise")
            : null;
        if (sign is not null)
        {
            string cause = isBlurred
                ? "so the blur is probably wrong. Check its size, angle and orientation, or try a smaller one"
                : "so detail was lost. Give a smaller `Weight`, or leave it out";
            findings.Add(new("Blur", $"{sign}{channel}, {cause}.", isWarning: true));
        }
    }

    private static void Gather(ref (double Sum, double Squares) norms, NdArray image, View view)
    {
        var values = image.AsSpan();
        int columns = image.Shape.Columns;
        for (int row = 0; row + 1 < image.Shape.Rows; row += 2)
        {
            for (int i = row * columns; i < ((row + 1) * columns) - 1; i++)
            {
                double across = values[i + 1] - values[i], down = values[i + columns] - values[i];
                double square = view.IsMeasured(i) ? (across * across) + (down * down) : 0;
                norms = (norms.Sum + Math.Sqrt(square), norms.Squares + square);
            }
        }
    }
}
