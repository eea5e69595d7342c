using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

internal sealed class NonlocalTests
{
    private static readonly NdArray Holes = Map(new SeededRandom(2).Uniform(Size), coin => coin < 0.4 ? 1 : 0);

    private static readonly Dictionary<string, Func<Observation[]>> Jobs = new()
    {
        ["blur"] = () => [Blurred(Streak)],
        ["noise"] = () => [new(Noisy(Photograph, 15))],
        ["counts"] = () => [new(Counted(Photograph, 2))],
        ["holes"] = () => [new(Photograph) { Missing = Holes }],
        ["two views"] = () => [Blurred(Streak), new(Noisy(Photograph, 12, seed: 5))],
    };

    private static IEnumerable<string> JobNames => Jobs.Keys;

    [TestCaseSource(nameof(JobNames))]
    public void GainsOnItsPilot(string job)
    {
        var views = Jobs[job]();
        var result = Restorer.Restore(views);
        var pilot = Restorer.Restore(views, new() { Weight = result.Weight, Curvature = result.Curvature });

        Assert.That((result.Prior, pilot.Prior), Is.EqualTo((ImagePrior.Nonlocal, ImagePrior.SecondOrderTV)));
        Assert.That(Psnr(result.Image), Is.GreaterThan(Psnr(pilot.Image) + 0.3));
        Assert.That(result.Image.Sum(), Is.EqualTo(pilot.Image.Sum()).Within(0.2).Percent, "the flux");
    }

    [Test]
    public void ItsValuesRepeatAResultOnAnyNumberOfThreads()
    {
        var view = Blurred(Spot);
        var first = Restorer.Restore([view], new() { Threads = 2 });
        var same = Fixed with
        {
            Prior = first.Prior,
            Noise = first.Noise,
            Weight = first.Weight,
            Curvature = first.Curvature,
        };
        AssertEqual(Restorer.Restore([view], same).Image, first.Image);
    }

    [Test]
    public void StarsGetThePriorOfPoints()
    {
        var result = Restorer.Restore([new(Noisy(Blur(Stars(20_000), Spot), 10)) { Psf = Spot }]);
        Assert.That(result.Prior, Is.EqualTo(ImagePrior.Points));
        Assert.That(result.Findings.Single(finding => finding.Topic == "Prior").Message, Does.Contain("points"));
    }

    [Test]
    public void TilesLeaveNoSeam()
    {
        var truth = Tabulate(new Shape(40, 1100), (_, r, k) => Photograph[r + 40, Math.Abs((k % 254) - 127)]);
        var seen = Noisy(Blur(truth, Streak), 2);
        Region part = new(0, 450, 40, 200), seam = new(0, 96, 40, 8);
        double Error(NdArray restored) => seam.Cut(restored - part.Cut(truth)).Norm();
        var options = Fixed with { Prior = ImagePrior.Nonlocal, Noise = 2 };
        NdArray Restored(NdArray image) => Restorer.Restore([new(image) { Psf = Streak }], options).Image;

        Assert.That(Error(part.Cut(Restored(seen))), Is.LessThan(1.05 * Error(Restored(part.Cut(seen)))));
    }
}
