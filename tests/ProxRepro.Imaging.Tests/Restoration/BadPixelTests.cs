using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class BadPixelTests
{
    private static readonly Dictionary<string, Func<int, int, double, double>> Defects = new()
    {
        ["hot pixel"] = (r, c, value) => (r, c) is (20, 30) or (0, 0) or (127, 60) ? 60000 : value,
        ["dead pixel"] = (r, c, value) => (r, c) is (10, 110) ? 0 : value,
        ["cluster"] = (r, c, value) => r is 20 or 21 && c is 100 or 101 ? 900 : value,
        ["warm column"] = (_, c, value) => c == 100 ? value + 25 : value,
        ["dead row"] = (r, _, value) => r == 8 ? 0 : value,
        ["track"] = (r, c, value) => r == (c / 2) + 20 && c is > 30 and < 60 ? value + 700 : value,
    };

    [Test]
    public void FindsExactlyTheDefects(
        [Values("hot pixel", "dead pixel", "cluster", "warm column", "dead row", "track")] string kind)
    {
        var clean = Blurred(Spot);
        var flawed = Tabulate(Size, (_, r, c) => Defects[kind](r, c, clean.Image[r, c]));
        var frame = Inspect(clean with { Image = flawed }).Scene.Frames[0];

        Assert.That(
            Enumerable.Range(0, Size.Length).Where(i => !frame.IsKnown(0, i)),
            Is.EqualTo(Enumerable.Range(0, Size.Length).Where(i => flawed[i] != clean.Image[i])));
        Assert.That(NoiseOf(clean with { Image = flawed }).Deviation, Is.EqualTo(2).Within(10).Percent);
        Assert.That(Inspect(clean with { Image = flawed }, new() { Skip = AutomaticSteps.All }).Findings, Is.Empty);
    }

    [Test]
    public void RemovesSaltAndPepper([Values(0.02, 0.3)] double share)
    {
        NdArray dice = new SeededRandom(2).Uniform(Size), noisy = Map(Noisy(Photograph, 2), v => Math.Clamp(v, 0, 255));
        var speckled = Tabulate(Size, (_, r, c) => dice[r, c] < share / 2 ? 0 : dice[r, c] < share ? 255 : noisy[r, c]);
        var masked = new Observation(speckled) { Missing = Map(dice, value => value < share ? 1 : 0) };
        Assert.That(
            Psnr(Restorer.Restore([new(speckled)], Fixed).Image),
            Is.GreaterThan(Psnr(Restorer.Restore([masked], Fixed).Image) - 1));
    }

    [Test]
    public void StarsAreNoOutliers([Values(0.7, 1.5)] double width, [Values] bool hasPsf)
    {
        var psf = PointSpread.Gaussian(width);
        var field = new Observation(Counted(Blur(Stars(1e6), psf))) { Psf = hasPsf ? psf : null };
        Assert.That(Inspect(field).Findings, Is.Empty);
    }

    [Test]
    public void ABorderOfFillIsLikeAMaskAndIsHandedBack([Values(0, 300, double.NaN)] double fill)
    {
        var view = Blurred(Spot);
        var outside = Tabulate(Size, (_, r, c) => c > 115 - (r / 10) ? 1 : 0);
        NdArray Filled(NdArray image) => Tabulate(Size, (_, r, c) => outside[r, c] > 0 ? fill : image[r, c]);
        var result = Restorer.Restore([view with { Image = Filled(view.Image) }], Fixed);

        AssertEqual(result.Image, Filled(Restorer.Restore([view with { Missing = outside }], Fixed).Image), 1e-9);
        Assert.That(result.Findings.Single().Topic, Is.EqualTo(double.IsNaN(fill) ? "Missing" : "Border"));
    }

    [Test]
    public void AClippedSkyIsNoFill()
    {
        var bright = Map(Blurred(Spot).Image, value => Math.Min(Math.Round(1.4 * value), 255));
        var findings = Inspect(new(bright) { Psf = Spot, Format = SampleFormat.Unsigned8 }).Findings;
        Assert.That(findings.Single().Topic, Is.EqualTo("Saturation"));
    }

    [Test]
    public void SaturatedPixelsAreLowerBounds([Values(1, 3)] int planes)
    {
        var night = Tabulate(
            Size, (_, r, c) => r % 40 is > 18 and < 22 && c % 50 is > 28 and < 32 ? 3000 : Photograph[r, c] / 2);
        var seen = Blur(night, Streak);
        NdArray Stored(NdArray plane) =>
            Tabulate(new Shape(planes, 128, 128), (p, r, c) => plane[r, c] * (1 - (0.2 * p)));
        NdArray Clipped(NdArray image) => Map(image, value => Math.Min(value, 255));
        var view = new Observation(Clipped(Noisy(Stored(seen), 1.5))) { Psf = Streak };
        double Quality(AutomaticSteps skip) =>
            Psnr(Clipped(Restorer.Restore([view], Fixed with { Skip = skip }).Image), Clipped(Stored(night)));

        Assert.That(Quality(AutomaticSteps.None), Is.GreaterThan(Quality(AutomaticSteps.Saturation) + 3));
    }
}
