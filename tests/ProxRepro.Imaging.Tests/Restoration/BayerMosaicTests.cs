using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class BayerMosaicTests
{
    private static readonly Shape Odd = new(97, 111);

    [Test]
    public void KeepsItsColoursApart([Values] bool isBlurred)
    {
        var (psf, scene) = (PointSpread.Gaussian(2), Blur(Photograph, PointSpread.Gaussian(1)));
        var seen = Noisy(Mosaic(isBlurred ? Blur(scene, psf) : scene), isBlurred ? 1 : 10);
        var result = Restorer.Restore([new(seen) { Psf = isBlurred ? psf : null }]);

        Assert.That(Psnr(result.Image, Mosaic(scene)), Is.GreaterThan(Psnr(seen, Mosaic(scene)) + 2));
        Assert.That(result.Findings.Select(finding => finding.Message), Has.Some.Contains("Bayer"));
        Assert.That(result.Findings.Where(finding => finding.IsWarning), Is.Empty);
    }

    [Test]
    public void AMaskedPixelIsFilledFromItsOwnColour()
    {
        var flat = Mosaic(NdArray.Filled(Size, 100));
        var missing = Map(new SeededRandom(1).Uniform(Odd), coin => coin < 0.2 ? 1 : 0);
        AssertEqual(Restorer.Restore([new(flat + (500 * missing)) { Missing = missing }], Fixed).Image, flat, 0.5);
    }

    [Test]
    public void IsToldByTheHeaderOrByTheValues()
    {
        var page = new StoredImage(Noisy(Photograph, 20), SampleFormat.SinglePrecision);
        var declared = page with { Metadata = new() { Header = [FitsHeader.Card("BAYERPAT", "RGGB")] } };
        var interlaced = Tabulate(Size, (_, r, c) => Photograph[r, c] + (r % 2 * 40));

        Assert.That(BayerMosaic.IsIn(Observation.From(declared)), Is.True);
        Assert.That(BayerMosaic.IsIn(Observation.From(page)), Is.False);
        Assert.That(BayerMosaic.IsIn(new(interlaced)), Is.False);
    }

    private static NdArray Mosaic(NdArray light) =>
        Tabulate(Odd, (_, r, c) => light[r, c] * (((r % 2) + (c % 2)) switch { 0 => 2, 1 => 1, _ => 0.4 }));
}
