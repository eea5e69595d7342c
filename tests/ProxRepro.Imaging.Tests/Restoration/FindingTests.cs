using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class FindingTests
{
    [Test]
    public void CleanDataHasNone() => Assert.That(Restorer.Restore([Blurred(Spot)], Fixed).Findings, Is.Empty);

    [Test]
    public void TellsSrgbFromLinearLight([Values] bool isEncoded)
    {
        var curve = new SrgbCurve(255, 255);
        var light = Photograph.Clone();
        curve.Decode(light);
        var seen = Blur(isEncoded ? light : Photograph, Streak);
        (isEncoded ? curve : null)?.Encode(seen);
        var view = new Observation(Map(Noisy(seen, 1), Math.Round)) { Psf = Streak, Format = SampleFormat.Unsigned8 };
        var options = Fixed with { Weight = 0.03 };
        var result = Restorer.Restore([view], options);
        var other = Restorer.Restore(
            [view], options with { Encoding = isEncoded ? LightEncoding.Linear : LightEncoding.Srgb });

        Assert.That(result.Findings.Any(finding => finding.Topic == "Light"), Is.EqualTo(isEncoded));
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(other.Image) + 3));
    }

    [Test]
    public void AnArrayOfBytesIsTakenForAnEightBitPicture()
    {
        var curve = new SrgbCurve(255, 255);
        var light = Photograph.Clone();
        curve.Decode(light);
        var seen = Blur(light, Streak);
        curve.Encode(seen);
        var bytes = Map(Noisy(seen, 1), value => Math.Clamp(Math.Round(value), 0, 255));
        var bare = new Observation(bytes) { Psf = Streak };
        var result = Restorer.Restore([bare], Fixed);

        Assert.That(result.Findings.Select(finding => finding.Topic), Does.Contain("Light"));
        AssertEqual(result.Image, Restorer.Restore([bare with { Format = SampleFormat.Unsigned8 }], Fixed).Image);
    }

    [Test]
    public void AStainIsRestoredAsIfItWereAlone()
    {
        var size = new Shape(3, 48, 48);
        var stains = Noisy(Tabulate(size, (p, r, c) => Photograph[r + (35 * p), c + 40] * Math.Pow(5, 2 - p)), 6);
        var together = Restorer.Restore([new(stains)]);
        var alone = Restorer.Restore([new(new NdArray(new Shape(48, 48), stains.Plane(2)))]).Image;

        Assert.That(together.Image.Plane(2).ToArray(), Is.EqualTo(alone.ToArray()).Within(0.5));
        Assert.That(together.Findings.Select(finding => finding.Topic), Does.Contain("Channels"));
        Assert.That(Inspect(new(stains), new() { Channels = ChannelTreatment.Color }).Scene.IsColor, Is.True);
    }

    [TestCase("too wide", "detail")]
    [TestCase("across", "detail")]
    [TestCase("turned", "180°")]
    public void AWrongBlurIsAWarningAndDoesLittleHarm(string fault, string sign)
    {
        var hook = PointSpread.Normalize(Tabulate(new Shape(9, 9), (_, r, c) => r == 1 || (c == 8 && r > 1) ? 1 : 0));
        var (right, wrong) = fault switch
        {
            "too wide" => (Spot, PointSpread.Gaussian(3)),
            "across" => (Streak, PointSpread.Box(9, 1)),
            _ => (hook, new NdArray(hook.Shape, [.. Enumerable.Reverse(hook.ToArray())])),
        };
        var view = Blurred(right) with { Psf = wrong };
        var result = Restorer.Restore([view]);

        Assert.That(
            result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain(sign).And.Contain("wrong"));
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(view.Image) - 1.5));
    }

    [Test]
    public void ARoughPsfGivesASaferResultAndAWarning()
    {
        var hook =
            PointSpread.Normalize(Tabulate(new Shape(15, 15), (_, r, c) => r == 2 || (c == 13 && r > 2) ? 1 : 0));
        var rough = Tabulate(hook.Shape, (_, r, c) => hook[r, c] * (r == 2 ? 0.3 + (c / 7.0) : 1));
        var windows = Tabulate(Size, (_, r, c) => r is > 20 and < 50 && c % 50 is > 15 and < 35 ? 240 : 12);
        var view = new Observation(Noisy(Blur(windows, hook), 1)) { Psf = rough };
        var result = Restorer.Restore([view], new() { Skip = AutomaticSteps.BlurCheck });
        var trusting = Restorer.Restore([view], new() { Skip = AutomaticSteps.BlurCheck | AutomaticSteps.BlurError });
        double Ripples(NdArray image) => new Region(66, 0, 50, 128).Cut(image - windows).Norm();

        Assert.That(result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("ripples"));
        Assert.That(Ripples(result.Image), Is.LessThan(0.5 * Ripples(trusting.Image)));
    }

    [Test]
    public void WhitePrintOnBlackIsNoSignOfRipples()
    {
        var dice = new SeededRandom(1).Uniform(Size);
        var page = Tabulate(Size, (_, r, c) => r % 16 < 9 && dice[r / 3, c / 2] < 0.35 ? 255 : 0);
        var view = new Observation(Map(Noisy(Blur(page, Streak), 2), value => Math.Max(value, 0))) { Psf = Streak };
        Assert.That(Restorer.Restore([view]).Findings.Select(finding => finding.Message), Has.None.Contains("ripples"));
    }

    [Test]
    public void FineStripesAreNoSignOfAWrongBlur()
    {
        var stripes = Tabulate(Size, (_, row, column) => 40 * double.SinPi(0.3 * (row + column)));
        var view = new Observation(Noisy(Blur(Photograph + stripes, Spot), 0.5)) { Psf = Spot };
        Assert.That(Restorer.Restore([view], Fixed).Findings.Where(finding => finding.IsWarning), Is.Empty);
    }

    [Test]
    public void AResidualFarAboveTheNoiseIsAWarning()
    {
        var result = Restorer.Restore([Blurred(Spot)], Fixed with { Weight = 100 });
        Assert.That(result.Findings.Single(), Has.Property("IsWarning").True.And.Message.Contains("residual"));
    }

    [Test]
    public void ClippingNamesTheCountAndTheRemedy()
    {
        var clipping = new OutputClipping(SampleFormat.Unsigned16);
        clipping.Add([0, 65535.4, 100]);
        Assert.That(clipping.Find(noise: 10, isConverted: false), Is.Null);

        clipping.Add([70000, 90000]);
        var (message, isWarning) = clipping.Find(10, isConverted: false)!.Value;
        Assert.That(message, Does.Match("^2 values.*`Format = SinglePrecision`"));
        Assert.That(isWarning, Is.True);
    }

    [Test]
    public void RefusesWhatCannotBeDone()
    {
        Assert.That(
            () => Restorer.Restore([new(Photograph) { Psf = PointSpread.Box(130, 130) }]),
            Throws.ArgumentException.With.Message.Contains("nothing to recover"));
        Assert.That(
            () => Workload.RequireMemory(new Shape(3, 9000, 9000), views: 1, blurSize: 801, available: 8L << 30),
            Throws.ArgumentException.With.Message.Contains("GB of memory"));
    }
}
