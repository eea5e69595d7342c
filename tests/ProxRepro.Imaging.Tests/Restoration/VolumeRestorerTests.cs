using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class VolumeRestorerTests : ScratchFolderTests
{
    private static readonly NdArray Psf = new Objective(1.2, 1.33).Widefield(520, [300, 100, 100], new(2, 4, 4));
    private static readonly NdArray Truth = Tabulate(new Shape(6, 40, 40), (p, r, c) => Photograph[r + 30 + p, c + 40]);
    private static readonly Observation Stack =
        new(Noisy(new Convolution(Psf, Truth.Shape).Apply(Truth), 2)) { Psf = Psf };
    private static readonly VolumeOptions Calibrated = new() { VoxelSize = [300, 100, 100] };

    [Test]
    public void CanBeCancelledAtEveryStageAndLeavesNoFile([Values(0, 0.3, 0.98)] double when)
    {
        ImageFile.Write(PathOf("a.npy"), Stack.Image);
        using var source = new CancellationTokenSource();
        double reached = -1;
        void Watch(double done)
        {
            reached = done;
            if (done >= when)
            {
                source.Cancel();
            }
        }

        var options = new RestorationOptions { Progress = Watch };
        var batch = new RestorationBatch(new() { Options = options, Psfs = [new(Psf)], SavePsf = PathOf("psf.tif") });
        Assert.Catch<OperationCanceledException>(() => batch.Plan(PathOf("a.npy"))[0].Run(source.Token));
        Assert.That(reached, Is.LessThan(1));
        Assert.That(Directory.GetFiles(Folder), Is.EqualTo([PathOf("a.npy")]));
    }

    [Test]
    public void KeepsTheFindingsAndWarningsOfItsPlanes()
    {
        var flawed = Tabulate(Truth.Shape, (p, r, c) => c >= 34 ? -500
            : p == 2 && r < 20 && r % 4 == 2 && c % 4 == 2 ? Stack.Image[p, r, c] + 400 + r + c
            : Stack.Image[p, r, c]);
        var findings = VolumeRestorer.Restore(Stack with { Image = flawed }, Calibrated, Fixed).Findings;

        Assert.That(findings.Single(finding => finding.Topic == "Border").Message, Does.StartWith("1,440 pixels"));
        Assert.That(findings.Single(finding => finding.Topic == "Outliers").IsWarning, Is.True);
    }

    [Test]
    public void ALaterVolumeTakesTheEarlierWeightButNoneFromABlankOne()
    {
        var first = VolumeRestorer.Restore(Stack, Calibrated);
        var noisier =
            VolumeRestorer.RestoreLike(first.Choices, Stack with { Image = Noisy(Stack.Image, 9) }, Calibrated);
        Assert.That((noisier.Noise, noisier.Weight), Is.EqualTo((first.Noise, first.Weight)));

        var blank = VolumeRestorer.Restore(Stack with { Image = NdArray.Filled(Truth.Shape, 7) }, Calibrated);
        AssertEqual(VolumeRestorer.RestoreLike(blank.Choices, Stack, Calibrated).Image, first.Image);
    }

    [Test]
    public void AdvisesOnlyWhatACallerCanChange()
    {
        Assert.That(
            () => VolumeRestorer.Restore(Stack, options: new() { Tolerance = 1e-6 }),
            Throws.ArgumentException.With.Message.Contains("`Tolerance` of 0.0001").And.Message.Not.Contains("double"));
        Assert.That(
            () => VolumeRestorer.Restore(Stack, options: new() { Noise = 1e-25 }),
            Throws.ArgumentException.With.Message.Contains("`Noise`").And.Message.Not.Contains("double"));
    }
}
