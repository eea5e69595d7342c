using System.Globalization;

namespace ProxRepro;

/// <summary>Argument checks whose messages say what is wrong and what would do.</summary>
internal static class Require
{
    public static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw Invalid(what, value, "a finite number");

    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw Invalid(what, value, "a finite number above 0");

    public static double Nonnegative(double value, string what) =>
        value >= 0 && double.IsFinite(value) ? value : throw Invalid(what, value, "a finite number, 0 or more");

    /// <summary>A private copy of an array that holds only finite numbers.</summary>
    public static NdArray FiniteCopy(NdArray array, string what)
    {
        ArgumentNullException.ThrowIfNull(array, what);
        var values = array.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(
                    $"{what} holds {Show(values[i])} at {Position(array.Shape, i)}. Replace it with a finite number.");
            }
        }

        return array.CopyUnlessFrozen();
    }

    public static void SameShape(Shape actual, Shape expected, string what)
    {
        if (actual != expected)
        {
            throw new ArgumentException($"{what} has shape {actual}, but must have shape {expected}.");
        }
    }

    public static string Show(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    private static string Position(Shape shape, int i)
    {
        int[] indices = [i / shape.PlaneLength, i / shape.Columns % shape.Rows, i % shape.Columns];
        return $"[{string.Join(", ", indices[^shape.Rank..])}]";
    }

    private static ArgumentException Invalid(string what, double value, string needed) =>
        new($"{what} is {Show(value)}, but must be {needed}.");
}
