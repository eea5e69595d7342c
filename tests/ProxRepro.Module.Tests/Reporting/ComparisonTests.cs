using System.Buffers.Binary;
using ProxRepro.Imaging;
using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Reporting;

public class ComparisonTests
{
    private static readonly PictureLimits Limits = new(FullSizeSamples: 3 * 100 * 100, OverviewSide: 50);

    [TestCase(3, 100, 100, "100×100", null, "All 100×100 pixels")]
    [TestCase(1, 100, 300, "100×300", null, "All 100×300 pixels")]
    [TestCase(3, 150, 200, "100×100", "37×50", "reduced 4 times")]
    [TestCase(3, 20, 1000, "20×500", "1×50", "middle 20×500 of the 20×1000")]
    [TestCase(1, 20_000, 1, "16384×1", "50×1", "middle 16384×1")]
    [TestCase(2, 5, 5, "5×5", null, "Of 2 channels, the first is shown")]
    [TestCase(5, 5, 5, "5×5", null, "Of 5 channels, the first three are shown")]
    public void KeepsToItsLimitsAndSaysWhatItShows(
        int planes, int rows, int columns, string fullSize, string? overview, string caption)
    {
        var image = new NdArray(new Shape(planes, rows, columns));
        var comparison = Comparison.Of(image, image, new DisplayRange(0, 255), Limits);
        Assert.That((Size(comparison.FullSize), Size(comparison.Overview)), Is.EqualTo((fullSize, overview)));
        Assert.That(comparison.Caption, Does.Contain(caption));
    }

    [Test]
    public void AnOutlierDoesNotSetTheContrast()
    {
        var image = NdArray.FromFunction(new(50, 50), (_, row, _) => row);
        (image[0], image[1]) = (1e9, double.NaN);
        Assert.That(DisplayRange.Of(image, SampleFormat.SinglePrecision), Is.EqualTo(new DisplayRange(0, 49)));
        Assert.That(DisplayRange.Of(image, SampleFormat.Unsigned8), Is.EqualTo(new DisplayRange(0, 255)));
    }

    [Test]
    public void ALongBatchIsPicturedOnlyInPartAndThePageSaysSo()
    {
        using var session = new ModuleSession();
        var random = new Random(1);
        var image = NdArray.FromFunction(new(24, 24), (_, row, _) => (5 * row) + (9 * random.NextDouble()));
        for (int k = 0; k < 25; k++)
        {
            ImageFile.Write(Path.Combine(session.Folder, $"{k}.npy"), image);
        }

        session.Run("Restore-ProxImage *.npy -Quick -Noise 3 -Weight 1 -Report r.html");
        string page = File.ReadAllText(Path.Combine(session.Folder, "r.html"));
        int Count(string text) => page.AsSpan().Count(text);
        Assert.That(
            (Count("<h2>"), Count("<figure class=\"comparison"), Count("are left out"), Count("<script>")),
            Is.EqualTo((25, 24, 1, 1)));
    }

    /// <summary>Rows and columns, from the header of the PNG.</summary>
    private static string? Size(PicturePair? pair) => pair is null
        ? null
        : $"{BinaryPrimitives.ReadInt32BigEndian(pair.After.AsSpan(20))}×"
            + $"{BinaryPrimitives.ReadInt32BigEndian(pair.After.AsSpan(16))}";
}
