namespace ProxRepro.Imaging;

/// <summary>Finds the samples at which the detector or the file was full.</summary>
internal static class Saturation
{
    public const string Topic = "Saturation";

    /// <summary>
    /// The histogram piles up if its top value has so many pixels, and so many times as many as the next value. The
    /// tail of an unclipped histogram thins out instead.
    /// </summary>
    private const int SmallestPile = 4, LeastPileRatio = 3;

    /// <summary>A larger share of equal pixels is more likely a flat background, such as paper.</summary>
    private const double LargestShare = 0.1;

    /// <summary>Clipped light rises to the limit through this top share of the range. A drawing jumps there.</summary>
    private const double TopShare = 0.1;

    public static void Mark(Frame frame, double? given, List<Finding> findings)
    {
        double highest = double.NegativeInfinity;
        for (int plane = 0; plane < frame.Shape.Planes; plane++)
        {
            if ((given ?? Level(frame, plane)) is not { } level)
            {
                continue;
            }

            highest = Math.Max(highest, level);
            var values = frame.Image.Plane(plane);
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] >= level && frame.IsKnown(plane, i))
                {
                    frame.Mark(plane, i, PixelState.Saturated);
                }
            }
        }

        if (frame.Count(PixelState.Saturated) is > 0 and var count)
        {
            findings.Add(
                Finding.Counted(Topic, count, $"values are saturated at {highest:G6}, and count as lower bounds."));
        }
    }

    /// <summary>The greatest value, if the file can hold no more or the histogram piles up there.</summary>
    private static double? Level(Frame frame, int plane)
    {
        var (least, most) = frame.Extremes(plane);
        double close = most - (TopShare * (most - least)), next = least;
        int pile = 0, nearby = 0, atNext = 0;
        var values = frame.Image.Plane(plane);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > close && frame.IsKnown(plane, i))
            {
                (pile, nearby) = values[i] == most ? (pile + 1, nearby) : (pile, nearby + 1);
                (next, atNext) = values[i] == most || values[i] < next ? (next, atNext)
                    : (values[i], values[i] == next ? atNext + 1 : 1);
            }
        }

        // A wide area with no values just below it is a flat colour of a drawing.
        bool isFull = most == frame.Source.Format?.Maximum;
        bool isPile = pile >= SmallestPile && pile > LeastPileRatio * atNext && pile < LargestShare * values.Length;
        return (isFull && (nearby > 0 || pile < LargestShare * values.Length) && least < most) || isPile ? most : null;
    }
}
