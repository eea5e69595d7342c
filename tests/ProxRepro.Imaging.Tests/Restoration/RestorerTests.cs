using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class RestorerTests : ScratchFolderTests
{
    /// <summary>Even in both sizes and without symmetry, so that a flip or a shift would show.</summary>
    private static readonly NdArray Shake = NdArray.FromRows(
        [3, 2, 0, 0, 0, 0], [0, 1, 2, 0, 0, 0], [0, 0, 0, 1, 1, 0], [0, 0, 0, 0, 1, 1]);

    private static readonly Region Frame = new(10, 14, 97, 101);
    private static readonly NdArray Truth = Frame.Cut(Photograph);

    [TestCase(ImagePrior.SecondOrderTV, 8)]
    [TestCase(ImagePrior.TV, 8)]
    [TestCase(ImagePrior.HuberTV, 8)]
    [TestCase(ImagePrior.Wavelet, 6)]
    public void DeblursUpToTheEdges(ImagePrior prior, double leastGain)
    {
        var view = Observe(Shake, 2);
        var result = Restorer.Restore([view], new() { Prior = prior });

        Assert.That(Psnr(result.Image) - Psnr(view.Image), Is.GreaterThan(leastGain));
        Assert.That(result.Noise, Is.EqualTo(2).Within(15).Percent);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        var edge = new Region(0, Truth.Shape.Columns - 3, Truth.Shape.Rows, 3);
        double atEdge = ImageMetrics.Psnr(edge.Cut(Truth), edge.Cut(result.Image), 255);
        Assert.That(atEdge, Is.GreaterThan(Psnr(result.Image) - 2));
    }

    [Test]
    public void PicksNearlyTheBestWeightAndCanRepeatIt([Values(0.0, 1.5)] double blur)
    {
        var view = blur > 0 ? Observe(PointSpread.Gaussian(blur), 3) : Observe(null, 12);
        var picked = Restorer.Restore([view], new() { Prior = ImagePrior.SecondOrderTV });
        var same = new RestorationOptions { Noise = picked.Noise, Curvature = picked.Curvature };
        NdArray With(double factor) => Restorer.Restore([view], same with { Weight = factor * picked.Weight }).Image;

        AssertEqual(With(1), picked.Image);
        Assert.That(Math.Max(Psnr(With(0.5)), Psnr(With(2))), Is.LessThan(Psnr(picked.Image) + 0.15));
    }

    [Test]
    public void TheScaleOfTheValuesDoesNotMatter([Values(257, 1.0 / 255)] double scale)
    {
        var view = Observe(Shake, 2);
        var scaled = Restorer.Restore([view with { Image = view.Image * scale, Psf = Shake * 7 }]);
        AssertEqual(scaled.Image * (1 / scale), Restorer.Restore([view]).Image, 0.01);
    }

    [Test]
    public void DoesNotAmplifyTheArtefactsOfJpeg()
    {
        var view = Observe(PointSpread.Gaussian(1.5), 1);
        using (var jpeg = SixLabors.ImageSharp.Image.Load(ImageFile.EncodePng(view.Image)))
        {
            SixLabors.ImageSharp.ImageExtensions.SaveAsJpeg(jpeg, PathOf("a.jpg"), new() { Quality = 80 });
        }

        var result = Restorer.Restore([view with { Image = ImageFile.Read(PathOf("a.jpg")) }]);
        Assert.That(Psnr(result.Image) - Psnr(view.Image), Is.GreaterThan(1.5));
    }

    [Test]
    public void FillsMissingPixelsWhateverTheyHold()
    {
        var missing = Map(new SeededRandom(1).Uniform(Truth.Shape), coin => coin < 0.4 ? 1 : 0);
        NdArray Restored(double junk) => Restorer.Restore(
            [new(Truth + Map(missing, mark => mark > 0 ? junk : 0)) { Missing = missing }]).Image;

        AssertEqual(Restored(double.NaN), Restored(-1e6));
        Assert.That(Psnr(Restored(double.NaN)), Is.GreaterThan(27));
    }

    [Test]
    public void TwoViewsBeatEither()
    {
        Observation[] views = [Observe(PointSpread.Box(1, 9), 2), Observe(PointSpread.Box(8, 1), 4, seed: 2)];
        double alone = views.Max(view => Psnr(Restorer.Restore([view]).Image));
        Assert.That(Psnr(Restorer.Restore(views).Image), Is.GreaterThan(alone + 1));
    }

    [Test]
    public void ThePoissonModelSuitsCountsAtAnyGain()
    {
        const double Gain = 3;
        var random = new Random(1);
        double Count(double mean)
        {
            int count = 0;
            while ((mean += Math.Log(random.NextDouble())) > 0)
            {
                count++;
            }

            return count;
        }

        var view = new Observation(Map(Truth, value => Gain * Count(value / Gain)));
        var result = Restorer.Restore([view], new() { NoiseModel = NoiseModel.Poisson });
        var constant = new RestorationOptions { NoiseModel = NoiseModel.Gaussian };

        Assert.That(result.Noise, Is.EqualTo(Math.Sqrt(Gain * Truth.Sum() / Truth.Length)).Within(15).Percent);
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(Restorer.Restore([view], constant).Image) + 0.3));
    }

    [Test]
    public void ColorGainsOnSeparateChannels()
    {
        var truth = Tabulate(new Shape(3, Frame.Rows, Frame.Columns), (c, r, k) => Truth[r, k] * (1 - (0.1 * c)));
        var noisy = GaussianNoise.Add(truth, 10, new SeededRandom(1));
        var red = Restorer.Restore([new(new NdArray(Truth.Shape, noisy.Plane(0)))]).Image;

        var restored = Restorer.Restore([new(noisy)]).Image;
        Assert.That(ImageMetrics.Psnr(truth, restored, 255), Is.GreaterThan(Psnr(red) + 1));
    }

    [Test]
    public void TilesLeaveNoSeam()
    {
        var scene = Tabulate(new Shape(24, 1100), (_, r, k) => Photograph[r + 40, Math.Abs((k % 254) - 127)]);
        var strip = new Convolution(Shake * (1 / Shake.Sum()), scene.Shape).Apply(scene);
        var options = new RestorationOptions { Noise = 1, Weight = 0.1, Curvature = 0.5, Tolerance = 1e-3 };
        NdArray Restored(NdArray image) => Restorer.Restore([new(image) { Psf = Shake }], options).Image;

        var acrossSeam = new Region(0, 450, 24, 200);
        var untiled = Restored(acrossSeam.Cut(strip));
        AssertEqual(new Region(0, 540, 24, 20).Cut(Restored(strip)), new Region(0, 90, 24, 20).Cut(untiled), 0.5);
    }

    [Test]
    public void ABlankImageStaysAsItIs([Values(0, 7)] double value, [Values] NoiseModel model)
    {
        var image = NdArray.Filled(new Shape(3, 33, 40), value);
        var result = Restorer.Restore([new(image) { Psf = Shake }], new() { NoiseModel = model });
        AssertEqual(result.Image, image, 1e-12);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
    }

    [TestCase(1, 1, false)]
    [TestCase(1, 7, false)]
    [TestCase(7, 1, true)]
    [TestCase(2, 3, true)]
    public void AnImageMayBeSmallerThanItsBlur(int rows, int columns, bool isBlurred)
    {
        var image = new Region(60, 60, rows, columns).Cut(Photograph);
        var result = Restorer.Restore([new(image) { Psf = isBlurred ? Shake : null }]).Image;
        Assert.That(result.Shape, Is.EqualTo(image.Shape));
        Assert.That(result.Sum() / result.Length, Is.InRange(image.ToArray().Min(), image.ToArray().Max()));
    }

    [Test]
    public void ReportsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        var options = new RestorationOptions { Progress = _ => source.Cancel() };
        Assert.Catch<OperationCanceledException>(() => Restorer.Restore([new(Truth)], options, source.Token));
    }

    [Test]
    public void ALargeImageIsSampledAndTheThreadsDoNotMatter()
    {
        var scene = Tabulate(new Shape(256, 256), (_, r, k) => Photograph[r / 2, k / 2]);
        var view = new Observation(GaussianNoise.Add(scene, 10, new SeededRandom(1)));
        var result = Restorer.Restore([view], new() { Threads = 1 });

        AssertEqual(Restorer.Restore([view], new() { Threads = 3 }).Image, result.Image, 1e-6);
        Assert.That((result.Image - scene).Norm(), Is.LessThan(0.7 * (view.Image - scene).Norm()));
    }

    [Test]
    public void NamedBlursHaveTheirSizeAndDirection()
    {
        var rising = PointSpread.Motion(7, 45);
        int middle = rising.Shape.Rows / 2;
        Assert.That((rising[middle - 2, middle + 2] > 0, rising[middle + 2, middle + 2]), Is.EqualTo((true, 0.0)));
        AssertEqual(PointSpread.Motion(5, 0), PointSpread.Box(1, 5), 1e-15);
        AssertEqual(PointSpread.Motion(4, 90), NdArray.FromRows([1], [2], [2], [2], [1]) * 0.125, 1e-15);
        Assert.That(1 / PointSpread.Disc(6).ToArray().Max(), Is.EqualTo(36 * Math.PI).Within(1).Percent);
        Assert.That(1 / PointSpread.Gaussian(2).ToArray().Max(), Is.EqualTo(8 * Math.PI).Within(0.1).Percent);
    }

    /// <summary>The frame as cut from a larger blurred scene, so that nothing wraps.</summary>
    private static Observation Observe(NdArray? psf, double noise, int seed = 1)
    {
        var blurred = psf is null
            ? Photograph
            : new Convolution(psf * (1 / psf.Sum()), Photograph.Shape).Apply(Photograph);
        return new(GaussianNoise.Add(Frame.Cut(blurred), noise, new SeededRandom(seed))) { Psf = psf };
    }

    private static double Psnr(NdArray image) => ImageMetrics.Psnr(Truth, image, 255);
}
