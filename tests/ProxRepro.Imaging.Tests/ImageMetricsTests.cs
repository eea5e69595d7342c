using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class ImageMetricsTests
{
    private static readonly NdArray Reference = Tabulate(new Shape(3, Rows, Columns), Byte);

    [Test]
    public void AgreeWithScikitImage()
    {
        var image = Tabulate(Reference.Shape, (c, r, k) => (0.75 * Byte(c, r, k)) + Math.Floor(Word(c, r, k) / 1024));

        // make_fixtures.py prints these.
        Assert.That(ImageMetrics.Psnr(Reference, image, 255), Is.EqualTo(19.027509627575373).Within(1e-10));
        Assert.That(ImageMetrics.Ssim(Reference, image, 255), Is.EqualTo(0.9077612963890983).Within(1e-10));
    }

    [Test]
    public void RefuseAnotherSize() => Assert.That(
        () => ImageMetrics.Psnr(Reference, new NdArray(new Shape(2, 2)), 255),
        Throws.ArgumentException.With.Message.Contains("2×2"));
}
