namespace ProxRepro.Tests;

/// <summary>Seeded arrays, and comparisons relative to the expected array's size.</summary>
internal static class Arrays
{
    public static NdArray Random(Shape shape, int seed, double low = -1, double high = 1)
    {
        var random = new Random(seed);
        return new(
            shape, [.. Enumerable.Range(0, shape.Length).Select(_ => low + ((high - low) * random.NextDouble()))]);
    }

    public static void AssertClose(NdArray actual, NdArray expected, double relative, string what = "") =>
        Assert.That((actual - expected).Norm(), Is.LessThanOrEqualTo(relative * expected.Norm()), what);
}
