using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

/// <summary>A later frame takes the noise and the weights of an earlier one, and nothing else.</summary>
public sealed class SeriesTests
{
    private static readonly RestorationOptions Quick = new() { Prior = ImagePrior.SecondOrderTV };
    private static readonly Observation Right = Blurred(Spot), Wrong = Right with { Psf = PointSpread.Gaussian(3) };
    private static readonly Lazy<RestorationResult> First = new(() => Restorer.Restore([Right], Quick));

    [Test]
    public void TheChoicesRepeatAResult([Values] bool isBlurDoubted)
    {
        var view = isBlurDoubted ? Wrong : Right;
        var first = Restorer.Restore([view], Quick);
        Assert.That(first.Findings.Any(finding => finding.IsWarning), Is.EqualTo(isBlurDoubted));
        AssertEqual(Restorer.RestoreLike(first.Choices, [view], Quick).Image, first.Image);
    }

    [Test]
    public void AFrameThatCouldNotTellPassesNothingOn([Values("blank", "doubted")] string kind)
    {
        var earlier = Restorer.Restore([kind == "blank" ? Right with { Image = NdArray.Filled(Size, 7) } : Wrong]);
        var result = Restorer.RestoreLike(earlier.Choices, [Right], Quick);

        AssertEqual(result.Image, First.Value.Image);
        Assert.That(result.Findings.Select(finding => finding.Topic), Does.Contain("Series"));
    }

    [Test]
    public void WhatWasGivenForTheFirstFrameHolds([Values("blank", "doubted")] string kind)
    {
        var given = new RestorationOptions { Prior = ImagePrior.TV, Weight = 0.7, Noise = 2 };
        var (first, later) = kind == "blank" ? (Right with { Image = NdArray.Filled(Size, 7) }, Right) : (Wrong, Wrong);
        var choices = Restorer.Restore([first], given).Choices;

        AssertEqual(Restorer.RestoreLike(choices, [later]).Image, Restorer.Restore([later], given).Image);
    }

    [Test]
    public void QuickHoldsBesideTheChoicesOfANonlocalFrame()
    {
        var choices = Restorer.Restore([Right], new() { Prior = ImagePrior.Nonlocal }).Choices;
        var result = Restorer.RestoreLike(choices, [Right], new() { Quick = true });

        Assert.That(result.Prior, Is.EqualTo(ImagePrior.SecondOrderTV));
    }

    [Test]
    public void EachFrameHasItsBlurTestedAndLeavesTheChoicesAsTheyWere()
    {
        var result = Restorer.RestoreLike(First.Value.Choices, [Wrong]);

        Assert.That(result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("probably wrong"));
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(Wrong.Image) - 1.5));
        AssertEqual(Restorer.RestoreLike(result.Choices, [Right]).Image, First.Value.Image);
    }

    [Test]
    public void EachFrameFindsItsOwnSky()
    {
        var field = new Observation(Noisy(Blur(Stars(3e5), Spot), 10)) { Psf = Spot };
        var first = Restorer.Restore([field]);
        var glow = NdArray.Filled(Size, 300);
        var later = Restorer.RestoreLike(first.Choices, [field with { Image = field.Image + glow }]);

        double SkyError(NdArray image) => new Region(3, 0, 3, 128).Cut(image - Stars(3e5)).Norm();
        Assert.That(later.Iterations, Is.GreaterThan(first.Iterations / 2));
        Assert.That(SkyError(later.Image - glow), Is.LessThan(2 * SkyError(first.Image)));
    }

    [Test]
    public void AnOptionThatIsGivenComesBeforeTheEarlierChoice()
    {
        var choices = First.Value.Choices;
        var flat = Restorer.RestoreLike(choices, [Right], new() { Prior = ImagePrior.TV });
        Assert.That((flat.Prior, flat.Noise), Is.EqualTo((ImagePrior.TV, First.Value.Noise)));
        Assert.That(flat.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("`Prior`"));

        RestorationOptions[] others =
            [Quick with { NoiseModel = NoiseModel.Poisson }, Quick with { Encoding = LightEncoding.Srgb }];
        foreach (var options in others)
        {
            var result = Restorer.RestoreLike(choices, [Right], options);
            AssertEqual(result.Image, Restorer.Restore([Right], options).Image);
            Assert.That(result.Findings.Where(each => each is { Topic: "Series", IsWarning: true }), Is.Not.Empty);
        }
    }

    [Test]
    public void RefusesAnotherSeriesAndASecondWeight()
    {
        Assert.That(
            () => Restorer.RestoreLike(First.Value.Choices, [Right, Right]),
            Throws.ArgumentException.With.Message.Contains("1 view(s)"));
        Assert.That(
            () => Restorer.RestoreLike(First.Value.Choices, [Right], Fixed),
            Throws.ArgumentException.With.Message.Contains("its own noise and weight"));
    }
}
