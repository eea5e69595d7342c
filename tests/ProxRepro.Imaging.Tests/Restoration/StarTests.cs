using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

/// <summary>Star fields, judged as astronomers judge them: by rings, flux, width and the noise of the sky.</summary>
public sealed class StarTests : ScratchFolderTests
{
    private const double Sky = 200, Width = 3;

    private static readonly double SkyNoise = Math.Sqrt(Sky);
    private static readonly NdArray Psf = Sampled(Width, 1);

    /// <summary>Sixteen stars between the pixels, from 10⁴ to 10⁷ counts.</summary>
    private static readonly (double Row, double Column, double Flux)[] Field =
    [
        .. Enumerable.Range(0, 16).Select(k => (
            17 + (31 * (k / 4)) + (0.37 * k % 1),
            17 + (31 * (k % 4)) + (0.61 * k % 1),
            Math.Pow(10, 4 + (k * k / 75.0)))),
    ];

    private static readonly NdArray Seen = Counted(Light(Field));

    [Test]
    public void StarsAreSharpenedWithoutRingsAndKeepTheirFlux([Values("given", "estimated", "too wide")] string psf)
    {
        var view = new Observation(Seen) { Psf = psf == "given" ? Psf : psf == "too wide" ? Sampled(3.3, 1) : null };
        var result = Restorer.Restore([view], new() { EstimateBlur = view.Psf is null });

        Assert.That((result.Prior, result.StopReason), Is.EqualTo((ImagePrior.Points, StopReason.Converged)));
        Assert.That(result.Findings.Where(finding => finding.IsWarning), Is.Empty);
        AssertClean(result.Image, Field);
        Assert.That(result.Image.Max(), Is.GreaterThan(3 * Seen.Max()));
        var empty = new Region(0, 0, 6, 60).Cut(result.Image) - Sky;
        Assert.That(empty.Norm() / Math.Sqrt(empty.Length), Is.LessThan(0.6 * SkyNoise));
    }

    [Test]
    public void ThePsfOfTheStarsIsTheTrueOne()
    {
        var findings = new List<Finding>();
        var psf = Inspect(Seen, findings).Frames[0].Psf;
        var middle = PsfMoments.Middle(psf);

        Assert.That(
            (Cuboid.Around(middle, PsfMoments.Middle(Psf)).Cut(psf) - Psf).Norm(), Is.LessThan(0.03 * Psf.Norm()));
        Assert.That(
            findings.Single(finding => finding.Topic == "Psf").Message,
            Does.Match(@"from 1\d stars, whose FWHM is (2\.9|3\.[01])"));
    }

    [Test]
    public void AWidthThatVariesAcrossTheFrameIsAWarning()
    {
        (double, double, double)[] Column(double left) =>
            [.. Enumerable.Range(0, 16).Select(k => (8.3 + (15 * (k / 2)), left + (15 * (k % 2)), 3e4))];
        var findings = new List<Finding>();
        Inspect(Counted(Light(Column(12.4), 2.2) + Light(Column(98.7), 3.4) - Sky), findings);
        Assert.That(findings.Single(finding => finding.IsWarning).Message, Does.Contain("varies"));
    }

    [Test]
    public void APhotographHasNoStars()
    {
        var result = Restorer.Restore([Blurred(Spot) with { Psf = null }], new() { EstimateBlur = true, Quick = true });
        Assert.That(result.Prior, Is.EqualTo(ImagePrior.SecondOrderTV));
        Assert.That(result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("No stars"));
    }

    [Test]
    public void AClosePairIsSplit()
    {
        var pair = Counted(Light([.. Field[..12], (110, 60, 3e4), (110, 62.6, 3e4)]));
        var image = Restorer.Restore([new(pair) { Psf = Psf }]).Image;
        Assert.That(pair[110, 61], Is.GreaterThan(0.9 * pair[110, 60]));
        Assert.That(image[110, 61], Is.LessThan(0.5 * Math.Min(image[110, 60], image[110, 63])));
    }

    [Test]
    public void SaturatedAndMaskedStarsGetTheirFluxFromTheirWings()
    {
        var stars = Field[..14];
        var missing = Tabulate(Size, (_, r, c) => c == 48 ? 1 : 0);
        var clipped = Counted(Light(stars)).Clip(0, 30_000) * (1 - missing);
        var view = new Observation(clipped) { Psf = Psf, Missing = missing };
        AssertClean(Restorer.Restore([view]).Image, stars, percent: 10);
    }

    [Test]
    public void ColoursAreRestoredSeparately()
    {
        var light = Light(Field[..12]);
        var colored = Counted(Tabulate(new Shape(3, 128, 128), (p, r, c) => Sky + ((light[r, c] - Sky) / (1 + p))));
        var result = Restorer.Restore([new(colored) { Psf = Psf }]);

        Assert.That(result.Models.Select(model => model.Prior), Is.All.EqualTo(ImagePrior.Points));
        AssertClean(
            new NdArray(Size, result.Image.Plane(1)),
                [.. Field[..12].Select(star => star with { Flux = star.Flux / 2 })],
            percent: 5);
    }

    [Test]
    public void TilesLeaveNoSeam()
    {
        (double, double, double)[] stars = [.. Enumerable.Range(0, 23).Select(k => (16.3, 21.4 + (29.87 * k), 5e4))];
        var strip = Counted(Light(stars, shape: new(32, 700)));
        var image = Restorer.Restore([new(strip) { Psf = Psf }]).Image;

        AssertClean(image, stars);
        Assert.That(new Region(0, 340, 6, 20).Cut(image).Mean(), Is.EqualTo(Sky).Within(0.3 * SkyNoise));
    }

    [Test]
    public void AnOversampledPsfIsBinnedOrElseDoubted([Values(3, 4)] int factor)
    {
        var fine = Sampled(Width, factor);
        var findings = new List<Finding>();
        var binned = PsfPreparation.ForImage(fine, new(), findings, oversampling: factor);
        var middle = Cuboid.Around(PsfMoments.Middle(binned), PsfMoments.Middle(Psf)).Cut(binned);
        Assert.That((middle - Psf).Norm(), Is.LessThan(0.02 * Psf.Norm()));

        var result = Restorer.Restore([new(Seen) { Psf = fine }], new() { MaxIterations = 20 });
        Assert.That(result.Findings.Single(finding => finding.IsWarning).Message, Does.Contain("`PsfOversampling`"));
    }

    [Test]
    public void ABatchReadsTheOversamplingFromFitsAndSavesThePsf()
    {
        var header = new ImageMetadata { Header = [FitsHeader.Card("OVERSAMP", 4)] };
        ImageFile.WritePages(
            PathOf("psf.fits"), [new(Sampled(Width, 4), SampleFormat.DoublePrecision) { Metadata = header }]);
        ImageFile.Write(PathOf("a.fits"), Seen);
        var settings = new BatchSettings
        {
            Options = new() { MaxIterations = 1 },
            Psfs = [new(PathOf("psf.fits"))],
            SavePsf = PathOf("used.npy"),
        };
        var result = new RestorationBatch(settings).Plan(PathOf("a.fits"))[0].Run()[0].Result;

        Assert.That(result.Psfs[0].Max(), Is.EqualTo(Psf.Max()).Within(2).Percent);
        AssertEqual(ImageFile.Read(PathOf("used.npy")), result.Psfs[0], 1e-8);
    }

    [Test]
    public void ALaterFrameTakesTheEstimatedPsfAndFindsItsOwnSky()
    {
        var first = Restorer.Restore([new(Seen)], new() { EstimateBlur = true, MaxIterations = 1 });
        var later = Restorer.RestoreLike(first.Choices, [new(Seen + 100)]);
        AssertEqual(later.Psfs[0], first.Psfs[0]);
        AssertClean(later.Image - 100, Field);
    }

    [Test]
    public void TheChoiceCanBeOverruled()
    {
        ImagePrior Chosen(RestorationOptions options) =>
            Restorer.Restore([new(Seen) { Psf = Psf }], options with { MaxIterations = 1 }).Prior;
        Assert.That(Chosen(new() { Quick = true }), Is.EqualTo(ImagePrior.Points));
        Assert.That(Chosen(new() { Skip = AutomaticSteps.Sky }), Is.EqualTo(ImagePrior.SecondOrderTV));
        Assert.That(Chosen(Fixed), Is.EqualTo(ImagePrior.SecondOrderTV));
        Assert.That(
            () => Restorer.Restore([new(Seen)], new() { Prior = ImagePrior.Points }),
            Throws.ArgumentException.With.Message.Contains("needs a blur"));
    }

    [Test]
    public void EachChannelHasThePsfOfItsOwnStars()
    {
        double[] widths = [2.4, 3, 3.6];
        NdArray[] planes = [.. widths.Select(width => Counted(Light(Field[..13], width)))];
        var seen = Tabulate(new Shape(3, Size.Rows, Size.Columns), (p, r, c) => planes[p][r, c]);
        var image = Restorer.Restore([new(seen)], new() { EstimateBlur = true }).Image;

        for (int plane = 0; plane < widths.Length; plane++)
        {
            AssertClean(Region.Of(Size).Cut(image, plane: plane), Field[..13]);
        }
    }

    [Test]
    public void ABrightBulgeWithArmsDoesNotTurnToGrain()
    {
        var bulge = Tabulate(Size, (_, r, c) =>
            2e4 * Math.Exp(-double.Hypot(r - 95, c - 64) / 9) * (1 + (0.2 * Math.Sin(r / 1.5) * Math.Sin(c / 2.0))));
        var seen = Counted(Light(Field[..8]) + Blur(bulge, Psf));
        var image = Restorer.Restore([new(seen) { Psf = Psf }], new() { Prior = ImagePrior.Points }).Image;

        double Error(NdArray values) => new Region(75, 44, 40, 40).Cut(values - Sky - bulge).Norm();
        Assert.That(Error(image), Is.LessThan(0.7 * Error(seen)));
    }

    [Test]
    public void AmongFaintStarsTheSkyKeepsItsLevel()
    {
        var seen = Counted(Light([.. Field.Select(star => star with { Flux = 1500 })]));
        var image = Restorer.Restore([new(seen) { Psf = Psf }], new() { Prior = ImagePrior.Points }).Image;
        Assert.That(image.Mean(), Is.EqualTo(seen.Mean()).Within(0.03 * SkyNoise));
    }

    [Test]
    public void ASaturatedStarIsAsWideAsTheOthers()
    {
        var light = Light([.. Field[..12], (110, 60, 1e7)], 3.6);
        var seen = Counted(light).Clip(0, 65535);
        var image = Restorer.Restore([new(seen) { Psf = Psf }], new() { Saturation = 65535 }).Image;

        // A start that is too narrow ends as one pixel within a bright ring.
        double[] profile = [.. Enumerable.Range(60, 4).Select(column => image[110, column])];
        Assert.That(profile, Is.Ordered.Descending);
        Assert.That(profile[1], Is.GreaterThan(0.2 * profile[0]));
    }

    [Test]
    public void NarrowingKeepsTheCentreOfAPsf()
    {
        var psf = Tabulate(new Shape(25, 25), (_, r, c) => Pixel(r - 15, c - 12, Width));
        Assert.That(PsfMoments.Of(PsfResampling.Shrink(psf, 1.15)).Offset[1], Is.EqualTo(3).Within(0.01));
    }

    [Test]
    public void BeadsAreFoundOnASkyOfLessThanOnePhoton()
    {
        var scene = Inspect(Counted(Light(Field) - (Sky - 0.1)), []);
        Assert.That(scene.Frames[0].Stars[0].Width, Is.EqualTo(Width).Within(0.2));
    }

    [Test]
    public void ABlankFrameNeedsNoIterationsAndPassesNothingOn()
    {
        var options = new RestorationOptions { Prior = ImagePrior.Points, MaxIterations = 10 };
        var blank = Restorer.Restore([new(NdArray.Filled(Size, Sky)) { Psf = Psf }], options);
        var later = Restorer.RestoreLike(blank.Choices, [new(Seen) { Psf = Psf }], options);

        Assert.That((blank.Iterations, blank.StopReason), Is.EqualTo((0, StopReason.Converged)));
        Assert.That(blank.Image.Max(), Is.EqualTo(Sky).Within(1e-6));
        Assert.That(later.Noise, Is.GreaterThan(0.8 * SkyNoise));
        Assert.That(later.Iterations, Is.EqualTo(10));
    }

    private static Scene Inspect(NdArray image, List<Finding> findings) =>
        SceneInspection.Inspect([new(image)], new() { EstimateBlur = true }, null, findings, default);

    private static void AssertClean(NdArray image, (double Row, double Column, double Flux)[] stars, double percent = 3)
    {
        Assert.That(image.Min(), Is.GreaterThan(Sky - (4 * SkyNoise)), "the darkest pixel");
        foreach (var (row, column, flux) in stars)
        {
            var aperture = new Region((int)row - 3, (int)column - 3, 8, 8).Cut(image) - Sky;
            Assert.That(aperture.Sum(), Is.EqualTo(flux).Within(percent).Percent, $"at {row}, {column}");
        }
    }

    /// <summary>A Gaussian core with a tenth of the light in a halo, integrated over a pixel by 3×3 samples.</summary>
    private static double Pixel(double down, double across, double width, double side = 1)
    {
        double variance = width * width / (8 * Math.Log(2)), sum = 0;
        for (int k = 0; k < 9; k++)
        {
            double square =
                Math.Pow(down + (side * ((k / 3) - 1) / 3), 2) + Math.Pow(across + (side * ((k % 3) - 1) / 3), 2);
            sum += (0.9 * Math.Exp(-square / (2 * variance))) + (0.1 / 4 * Math.Exp(-square / (8 * variance)));
        }

        return sum / 9 * side * side / (2 * Math.PI * variance);
    }

    private static NdArray Sampled(double width, int factor) => Tabulate(
        new Shape((24 * factor) + 1, (24 * factor) + 1),
        (_, r, c) => Pixel(((double)r / factor) - 12, ((double)c / factor) - 12, width, 1.0 / factor));

    private static NdArray Light(
        (double Row, double Column, double Flux)[] stars, double width = Width, Shape? shape = null) =>
        Tabulate(shape ?? Size, (_, r, c) => Sky + stars
            .Where(star => double.Hypot(r - star.Row, c - star.Column) < 18)
            .Sum(star => star.Flux * Pixel(r - star.Row, c - star.Column, width)));
}
