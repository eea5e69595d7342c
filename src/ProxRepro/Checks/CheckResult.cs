namespace ProxRepro;

/// <summary>One property of a function, set or operator, tested at many points.</summary>
/// <param name="Name">The property.</param>
/// <param name="Error">The worst violation, relative to the size of the numbers compared.</param>
/// <param name="Tolerance">The most that rounding explains.</param>
/// <param name="Advice">If the test failed, what is likely to be wrong; otherwise empty.</param>
public sealed record CheckResult(string Name, double Error, double Tolerance, string Advice)
{
    /// <summary>Whether the error is within the tolerance.</summary>
    public bool Passed => Error <= Tolerance;

    /// <summary>The worst of some errors; a NaN among them fails.</summary>
    internal static CheckResult Of(string name, IEnumerable<double> errors, double tolerance, string advice)
    {
        double worst = errors.Aggregate(0.0, Math.Max);
        return new(name, worst, tolerance, worst <= tolerance ? "" : advice);
    }

    /// <summary>By how much left ≤ right fails, relative to a size.</summary>
    internal static double Excess(double left, double right, double size) => left <= right ? 0 : (left - right) / size;

    /// <summary>‖a − b‖ relative to a size.</summary>
    internal static double Mismatch(NdArray a, NdArray b, double size) => Excess((a - b).Norm(), 0, size);
}
