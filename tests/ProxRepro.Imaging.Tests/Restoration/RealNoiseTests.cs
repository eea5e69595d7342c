using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

/// <summary>Noise as cameras and microscopes make it: correlated, uneven, banded, or of single photons.</summary>
public sealed class RealNoiseTests
{
    [Test]
    public void RemovesTheColouredGrainOfACamera()
    {
        var truth = Tabulate(new Shape(3, 128, 128), (p, r, c) => 20 + (Photograph[r, c] * (0.9 - (0.15 * p))));
        NdArray fine = Grain(Size, 0.7), blotches = Grain(truth.Shape, 1.5, seed: 2);
        var seen = Tabulate(truth.Shape, (p, r, c) => truth[p, r, c] + (5 * fine[r, c]) + (4 * blotches[p, r, c]));
        var result = Restorer.Restore([new(seen)]);

        Assert.That(Psnr(result.Image, truth), Is.GreaterThan(Psnr(seen, truth) + 2.5));
        Assert.That(result.Findings.Select(finding => finding.Topic).Distinct().Single(), Is.EqualTo("Noise"));
        AssertEqual(Restorer.RestoreLike(result.Choices, [new(seen)]).Image, result.Image);
        AssertEqual(Restorer.Restore([new(seen * 257)]).Image * (1.0 / 257), result.Image, 0.5);
    }

    [Test]
    public void ChannelsThatShareTheirNoiseAreColours([Values] bool isShared)
    {
        var shape = new Shape(3, 96, 96);
        NdArray scenes = Grain(shape, 6), noise = Grain(shape, 0.7, seed: 2);
        var seen = Tabulate(
            shape, (p, r, c) => (60 * scenes[p, r, c]) + noise[p, r, c] + (4 * noise[isShared ? 0 : p, r, c]));
        Assert.That(Inspect(new(seen)).Scene.IsColor, Is.EqualTo(isShared));
    }

    [Test]
    public void TextureIsKeptWithAWarning()
    {
        // Tufts of very different contrast, with no flat part between them.
        NdArray fibres = Grain(Size, 0.6) + (2 * Grain(Size, 1.2, seed: 2)), tufts = Grain(Size, 2, seed: 3);
        var texture = Tabulate(Size, (_, r, c) => 120 + (8 * fibres[r, c] * Math.Exp(0.5 * tufts[r, c])));
        var result = Restorer.Restore([new(texture)]);

        Assert.That(Psnr(result.Image, texture), Is.GreaterThan(40));
        Assert.That(result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("texture"));
        Assert.That(Restorer.Restore([new(texture)], new() { Noise = 5 }).Findings.Any(f => f.IsWarning), Is.False);
    }

    [Test]
    public void ANoisyEdgeIsSmoothedAsItsNoiseDeserves()
    {
        var (soft, white, edge) = (Blur(Photograph, Spot), new SeededRandom(1).Normal(Size), new Region(0, 0, 128, 30));
        RestorationResult With(Func<int, double> deviation) => Restorer.Restore(
            [new(Tabulate(Size, (_, r, c) => soft[r, c] + (deviation(c) * white[r, c]))) { Psf = Spot }]);
        double Quality(RestorationResult result, Region part) => Psnr(part.Cut(result.Image), part.Cut(Photograph));
        var (uneven, rest) = (With(c => c < edge.Columns ? 8 : 2), new Region(0, 44, 128, 84));

        Assert.That(Quality(uneven, edge), Is.GreaterThan(Quality(With(_ => 8), edge) - 2));
        Assert.That(Quality(uneven, rest), Is.GreaterThan(Quality(With(_ => 2), rest) - 0.3));
        Assert.That(uneven.Findings.Single().Message, Does.Contain("noisier"));
    }

    [Test]
    public void FineStripesAreNoNoisyPart()
    {
        var cloth = Tabulate(Size, (_, r, c) => 100
            + (c < 60 ? (12 * double.SinPi(0.75 * (r + c))) + (10 * double.SinPi((0.3 * r) + (0.25 * c))) : 0));
        var view = new Observation(Noisy(cloth, 5));
        Assert.That(new Measurement(new(view.Image, null, NdArray.Vector(1)), NoiseOf(view)).HasNoisyPart, Is.False);
    }

    [Test]
    public void BandsAreSubtracted([Values] bool areRows)
    {
        var (view, offsets) = (Blurred(Spot), new SeededRandom(4).Normal(new Shape(1, 128)));
        var banded = view with { Image = view.Image + Tabulate(Size, (_, r, c) => 2 * offsets[areRows ? r : c]) };
        var result = Restorer.Restore([banded], Fixed);
        var untreated = Restorer.Restore([banded], Fixed with { Skip = AutomaticSteps.NoiseCorrelation });

        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(Restorer.Restore([view], Fixed).Image) - 0.5));
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(untreated.Image)));
        Assert.That(result.Findings.Single().Message, Does.Contain(areRows ? "rows" : "columns"));
    }

    [Test]
    public void BlindsAndBarCodesAreNoBands([Values] bool isRandom)
    {
        var bars = new SeededRandom(4).Uniform(new Shape(1, 128));
        var scene = Tabulate(Size, (_, r, _) => isRandom ? 200 * bars[r] : 100 + (5 * double.SinPi(r / 3.0)));
        Assert.That(Inspect(new(Noisy(scene, 2)), new() { Skip = AutomaticSteps.Outliers }).Findings, Is.Empty);
    }

    [Test]
    public void LonePhotonsLeaveNoSpecks()
    {
        const double Gain = 20;
        var random = new Random(1);
        double Count(double mean) => (mean += Math.Log(random.NextDouble())) > 0 ? 1 + Count(mean) : 0;
        var light = Tabulate(Size, (_, _, c) => 2 + (Math.Max(c - 64, 0) * 2.0));
        var result = Restorer.Restore([new(Noisy(Map(light, value => Gain * Count(value / Gain)), 1))]);
        Assert.That(new Region(0, 0, 128, 56).Cut(result.Image).ToArray().Max(), Is.LessThan(Gain / 2));
    }
}
