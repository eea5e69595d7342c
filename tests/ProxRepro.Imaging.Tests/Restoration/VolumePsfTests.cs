using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging.Tests;

public class VolumePsfTests
{
    private static readonly Objective Lens = new(1.2, 1.33);
    private static readonly double?[] VoxelSize = [300, 100, 100];
    private static readonly Voxel Reach = new(6, 14, 14), Large = new(100, 100, 100);
    private static readonly NdArray Exact = Lens.Widefield(520, [300, 100, 100], Reach);

    private List<Finding> findings = [];

    [SetUp]
    public void ForgetFindings() => findings = [];

    [Test]
    public void ACleanPsfIsLeftAsItIs()
    {
        Assert.That(Error(Prepare(Exact, VoxelSize)), Is.LessThan(1e-12));
        Assert.That(findings, Is.Empty);
    }

    [Test]
    public void ABeadLosesItsBackgroundAndIsCentredIfAsked()
    {
        var place = Cuboid.Around(new(8, 11, 14), new(8, 24, 24));
        var bead = place.Cut(Exact) * (5000 / Exact[6, 14, 14]);
        bead += NdArray.Filled(bead.Shape, 200) + (5 * new SeededRandom(1).Normal(bead.Shape));

        Prepare(bead, VoxelSize);
        string warning = findings.Single(finding => finding.IsWarning).Message;
        Assert.That(warning, Does.Contain("-2 planes, 3 rows").And.Contain("`CenterPsf`"));
        Assert.That(Error(Prepare(bead, VoxelSize, new() { CenterPsf = true })), Is.LessThan(0.15));
    }

    [TestCase(100, 50, 18, 28)]
    [TestCase(200, 125, 9, 12)]
    public void OtherVoxelsAreResampled(double depth, double pixel, int planes, int pixels)
    {
        var other = Lens.Widefield(520, [depth, pixel, pixel], new(planes, pixels, pixels));
        Assert.That(Error(Prepare(other, [depth, pixel, pixel])), Is.LessThan(pixel < 100 ? 0.03 : 0.1));
        Assert.That(findings.Single().Message, Does.Contain("resampled"));
    }

    [Test]
    public void MuchCoarserVoxelsAreRefused() => Assert.That(
        () => Prepare(Exact, [600, null, null]),
        Throws.ArgumentException.With.Message.Contains("600×?×? nm, and the volume of 300×100×100 nm"));

    [Test]
    public void AFrameIsCutToItsLightAndToTheVolume()
    {
        var framed = Cuboid.At(new(-3, -6, -6), new(18, 40, 41)).Cut(Exact);
        Assert.That(VolumePsf.Trim(framed, Large, findings).Shape, Is.EqualTo(Exact.Shape));
        Assert.That(findings, Is.Empty);
        Assert.That(VolumePsf.Trim(Exact, Large with { Slice = 3 }, findings).Shape.Planes, Is.EqualTo(5));
        Assert.That(findings.Single().Message, Does.Contain("5×29×29"));
    }

    private static double Error(NdArray psf)
    {
        var part = Cuboid.Around(PsfMoments.Middle(psf), Reach).Cut(psf);
        return ((part * (1 / psf.Sum())) - Exact).Norm() / Exact.Norm();
    }

    private NdArray Prepare(NdArray values, double?[] voxel, RestorationOptions? options = null) =>
        new VolumePsf(values, voxel, "The PSF").Prepare(VoxelSize, options ?? new(), findings);
}
