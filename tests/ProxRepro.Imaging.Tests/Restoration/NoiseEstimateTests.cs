using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class NoiseEstimateTests
{
    [Test]
    public void IsNotMisledByText()
    {
        var dice = new SeededRandom(1).Uniform(Size);
        var page = Tabulate(Size, (_, r, c) => r % 20 < 9 && dice[r / 3, c] < 0.35 ? 20 : 235);
        var blurred = new Observation(Noisy(Blur(page, Streak), 2)) { Psf = Streak };
        var noise = NoiseOf(blurred);
        Assert.That(noise.Total, Is.EqualTo(2).Within(15).Percent);
        Assert.That(noise.Law, Is.Null);
        Assert.That(Restorer.Restore([blurred], Fixed).Findings.Where(finding => finding.IsWarning), Is.Empty);
        Assert.That(NoiseOf(new(Noisy(page, 5))).Deviation, Is.EqualTo(5).Within(15).Percent);
        Assert.That(NoiseOf(new(page)).Deviation, Is.LessThan(0.5));
    }

    [TestCase(100, NoiseModel.Auto)]
    [TestCase(-300, NoiseModel.Auto)]
    [TestCase(-300, NoiseModel.Poisson)]
    public void FindsGainAndOffset(double pedestal, NoiseModel model)
    {
        var seen = Counted(Blur(8 * Photograph, Spot), gain: 3) + NdArray.Filled(Size, pedestal);
        var noise = NoiseOf(new(seen) { Psf = Spot }, new() { NoiseModel = model });

        var law = (PhotonLaw)noise.Law!;
        Assert.That(law.Offset, Is.EqualTo(pedestal).Within(50));
        Assert.That(noise.Deviation * noise.Deviation / (law.Level - law.Offset), Is.EqualTo(3).Within(0.4));
        Assert.That(NoiseOf(new(seen), new() { NoiseModel = NoiseModel.Gaussian }).Law, Is.Null);
        Assert.That(((PhotonLaw)NoiseOf(new(seen), new() { Offset = -7 }).Law!).Offset, Is.EqualTo(-7));
    }

    [Test]
    public void AGivenOffsetLeavesTheNoiseOfTheSky()
    {
        var seen = new Observation(Counted(Blur(Stars(1e5), Spot))) { Psf = Spot };
        var noise = NoiseOf(seen, new() { Offset = 200 });
        Assert.That(noise.DeviationAt(200), Is.EqualTo(Math.Sqrt(200)).Within(10).Percent);
        Assert.That(noise.DeviationAt(2000), Is.EqualTo(Math.Sqrt(2000)).Within(25).Percent);
    }

    [Test]
    public void FollowsAToneCurve()
    {
        static double Deviation(double value) => 2 + (4 * double.SinPi(value / 250));
        var white = new SeededRandom(1).Normal(new Shape(200, 250));
        var noise = NoiseOf(new(Tabulate(white.Shape, (_, r, c) => c + (Deviation(c) * white[r, c]))));
        foreach (double value in (double[])[30, 125, 210])
        {
            Assert.That(noise.DeviationAt(value), Is.EqualTo(Deviation(value)).Within(15).Percent);
        }
    }

    [TestCase(1, 4000, 0)]
    [TestCase(4000, 3, 0)]
    [TestCase(128, 128, 0.5)]
    public void MeasuresThinAndRiddledImages(int rows, int columns, double missing)
    {
        var shape = new Shape(rows, columns);
        var view = new Observation(Noisy(Tabulate(shape, (_, r, c) => (r + c) / 20.0), 5))
        {
            Missing = Map(new SeededRandom(2).Uniform(shape), coin => coin < missing ? 1 : 0),
        };
        Assert.That(NoiseOf(view).Deviation, Is.EqualTo(5).Within(10).Percent);
    }

    [Test]
    public void RemovesGrainThatWouldPassForDetail()
    {
        var kernel = PointSpread.Gaussian(0.8);
        var view = new Observation(Photograph + Blur(10 / kernel.Norm() * new SeededRandom(1).Normal(Size), kernel));
        var result = Restorer.Restore([view]);

        Assert.That(result.Noise, Is.EqualTo(10).Within(20).Percent);
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(view.Image) + 1.5));
        Assert.That(NoiseOf(view, new() { Skip = AutomaticSteps.NoiseCorrelation }).Correlation, Is.Null);
        Assert.That(NoiseOf(new(Noisy(Photograph, 3))).Correlation, Is.Null);
    }

    [Test]
    public void KeepsFluxAndAQuietSky()
    {
        var truth = Blur(Stars(3e5), PointSpread.Gaussian(0.7));
        var result = Restorer.Restore([new(Counted(Blur(truth, Spot))) { Psf = Spot }]);
        double Flux(NdArray image) => new Region(4, 4, 20, 120).Cut(image).Sum() - (200 * 20 * 120);
        var sky = Enumerable.Range(0, 6).SelectMany(k => new Region(20 * k + 3, 0, 3, 128).Cut(result.Image).ToArray());

        Assert.That(Flux(result.Image), Is.EqualTo(Flux(truth)).Within(6).Percent);
        Assert.That(sky.Average(value => Math.Pow(value - 200, 2)), Is.LessThan(200));
        Assert.That(result.Findings.Where(finding => finding.IsWarning), Is.Empty);
    }
}
