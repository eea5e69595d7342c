using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class PictureDetailsTests : ScratchFolderTests
{
    private static readonly string[] Pictures = ["a.png", "a.jpg", "a.bmp", "a.tif"];

    [Test]
    public void KeepsARangeOf12Bits(
        [Values("grey12.tif", "grey12.pgm")] string source,
        [Values("a.tif", "a.ome.tif", "a.png", "a.pgm", "a.fits")] string target)
    {
        var page = Rewritten(target, PagesOf(source))[0];
        Assert.That(page.Format.Maximum, Is.EqualTo(4095));
        AssertEqual(page.Pixels, PagesOf(source)[0].Pixels);
    }

    [Test]
    public void TrustsSignificantBitsOnlyWhereTheValuesAgree()
    {
        byte[] file = BytesOf("series.ome.tif");
        Assert.That(Read(file)[0].Format.Maximum, Is.EqualTo(4095));
        "Bits=\"10"u8.CopyTo(file.AsSpan(file.AsSpan().IndexOf("Bits=\"12"u8)));
        Assert.That(Read(file)[0].Format.Maximum, Is.EqualTo(65535));
    }

    [Test]
    public void KeepsTheResolutionOfTheUprightImage(
        [Values("linear.png", "profile.jpg", "resolution-rotated.jpg", "resolution-rotated.tif")] string source,
        [ValueSource(nameof(Pictures))] string target)
    {
        var (x, y, unit) = Rewritten(target, PagesOf(source)[0].In(SampleFormat.Unsigned8))[0]
            .Resolution!.Per(Units.Inch);
        Assert.That(new[] { x, y, unit }, Is.EqualTo([300, 150, Units.Inch]).Within(0.02));
    }

    [Test]
    public void InventsNoResolution([ValueSource(nameof(Pictures))] string target) =>
        Assert.That(Rewritten(target, PagesOf("grey8.png"))[0].Resolution, Is.Null);

    [Test]
    public void KeepsAMicroscopesPixelSize([Values("a.png", "a.jpg", "a.bmp")] string target)
    {
        var page = Rewritten(target, PagesOf("hyperstack.tif")[0].In(SampleFormat.Unsigned8))[0];
        Assert.That(page.Resolution!.Per(1000).X, Is.EqualTo(8).Within(1e-9));
    }

    [Test]
    public void KeepsTheColorProfile([ValueSource(nameof(Pictures))] string target)
    {
        var page = Rewritten(target, PagesOf("profile.jpg"))[0];
        Assert.That(page.Details.ColorProfile, Is.Not.Null.And.EqualTo(PagesOf("profile.jpg")[0].Details.ColorProfile));
        Assert.That(page.DeclaredGamma, Is.EqualTo(2.2));
    }

    [Test]
    public void KeepsTheGamma([Values("a.png", "a.jpg", "a.tif")] string target) =>
        Assert.That(Rewritten(target, PagesOf("linear.png"))[0].DeclaredGamma, Is.EqualTo(1));
}
