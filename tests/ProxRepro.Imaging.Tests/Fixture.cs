namespace ProxRepro.Imaging.Tests;

/// <summary>The files that make_fixtures.py had other programs write, and the formulas for their values.</summary>
internal static class Fixture
{
    public const int Rows = 18, Columns = 21;

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    public static string PathOf(string name) => Path.Combine(Folder, name);

    public static byte[] BytesOf(string name) => File.ReadAllBytes(PathOf(name));

    public static IReadOnlyList<StoredImage> PagesOf(string name) => ImageFile.ReadPages(PathOf(name));

    public static double Byte(int channel, int row, int column) => ((37 * row) + (11 * column) + (71 * channel)) % 256;

    public static double Word(int channel, int row, int column) =>
        ((3701 * row) + (1103 * column) + (7109 * channel)) % 65536;

    public static NdArray Tabulate(Shape shape, Func<int, int, int, double> value) => new(
        shape,
        [.. Enumerable.Range(0, shape.Length).Select(
            i => value(i / shape.PlaneLength, i / shape.Columns % shape.Rows, i % shape.Columns))]);

    public static void AssertEqual(NdArray? actual, NdArray? expected, double tolerance = 0)
    {
        Assert.That(actual?.Shape, Is.EqualTo(expected?.Shape));
        Assert.That(actual?.ToArray() ?? [], Is.EqualTo(expected?.ToArray() ?? []).Within(tolerance));
    }
}
