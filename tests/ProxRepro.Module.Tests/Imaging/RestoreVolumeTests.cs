using MathNet.Numerics.Distributions;
using ProxRepro.Cmdlets;
using ProxRepro.Engine.Kernels;
using ProxRepro.Imaging;

namespace ProxRepro.Module.Tests;

public sealed class RestoreVolumeTests
{
    private const double Gain = 2, Offset = 100;
    private const string Optics = "-NumericalAperture 1.2 -RefractiveIndex 1.33";

    private static readonly Voxel Reach = new(3, 5, 5);
    private static readonly NdArray Psf = new Objective(1.2, 1.33).Widefield(520, [300, 100, 100], Reach);
    private static readonly ImageMetadata Calibration = new ImageMetadata().WithVoxelNanometres([300, 100, 100]);

    private ModuleSession session = null!;
    private NdArray truth = null!, seen = null!;

    [SetUp]
    public void WriteInputs()
    {
        session = new ModuleSession();
        (truth, seen) = Record(new(10, 40, 44), Psf, 1);
        Write("psf.tif", Calibration, SampleFormat.SinglePrecision, Psf);
        Write("a.tif", Calibration, SampleFormat.Unsigned16, seen);
    }

    [TearDown]
    public void Close() => session.Dispose();

    [Test]
    public void RestoresEveryPlaneAndFindsGainAndOffset()
    {
        var result = session.Run<RestoredImage>("Restore-ProxImage a.tif -Psf psf.tif -Report report.html");
        var restored = Read("a.restored.tif").Single();
        var law = (PhotonLaw)result.Choices!.Channels[0]!.Noise[0].Law!;

        Assert.That((result.StopReason, session.Shell.Streams.Warning.Count), Is.EqualTo((StopReason.Converged, 0)));
        Assert.That(result.Noise * result.Noise / (law.Level - law.Offset), Is.EqualTo(Gain).Within(15).Percent);
        Assert.That(law.Offset, Is.EqualTo(Offset).Within(25));
        Assert.That(restored.Sum(), Is.EqualTo(truth.Sum()).Within(5).Percent);
        foreach (var part in Enumerable.Range(0, 4).Select(k => new Cuboid(3 * k, 1, Region.Of(truth.Shape))))
        {
            Assert.That(part.Cut(restored - truth).Norm(), Is.LessThan(0.5 * part.Cut(seen - truth).Norm()), $"{part}");
        }

        var page = ImageFile.ReadPages(PathOf("a.restored.tif"))[0];
        Assert.That((page.Format, page.Metadata.Slices), Is.EqualTo((SampleFormat.Unsigned16, 10)));
        Assert.That(page.Metadata.Nanometres, Is.EqualTo((300.0, 100.0, 100.0)).Within(1e-3));
        Assert.That(File.ReadAllText(PathOf("report.html")), Does.Contain("grows with the light"));
        Assert.That(Directory.GetFiles(session.Folder), Has.Length.EqualTo(4));
    }

    [Test]
    public void TilesLeaveNoSeam()
    {
        (truth, seen) = Record(new(8, 30, 150), Psf, 2);
        Write("a.tif", Calibration, SampleFormat.SinglePrecision, seen);
        session.Run("""
            $whole = Restore-ProxImage a.tif whole.tif -Psf psf.tif -Weight 0.2
            Restore-ProxImage a.tif tiled.tif -Psf psf.tif -Like $whole -MemoryLimit 15MB
            """);
        NdArray whole = Read("whole.tif")[0], change = Read("tiled.tif")[0] - whole;

        double worst = Enumerable.Range(0, 150)
            .Max(column => new Cuboid(0, 8, new(0, column, 30, 1)).Cut(change).Norm());
        Assert.That(worst, Is.Positive.And.LessThan(0.4 * (whole - truth).Norm() / Math.Sqrt(150)));
    }

    [Test]
    public void ChannelsGetTheirOwnPsfAndTimePointsOneWeight()
    {
        var red = new Objective(1.2, 1.33).Widefield(700, [300, 100, 100], Reach);
        Write("red.tif", Calibration, SampleFormat.SinglePrecision, red);
        var volumes = Enumerable.Range(0, 4).Select(k => Record(new(6, 24, 24), k % 2 == 0 ? Psf : red, k)).ToArray();
        var axes = Calibration with { ChannelCount = 2, TimePoints = 2 };
        Write("a.tif", axes, SampleFormat.Unsigned16, [.. volumes.Select(volume => volume.Seen)]);
        Write("b.tif", Calibration, SampleFormat.Unsigned16, volumes[1].Seen);

        var results = session.Run<RestoredImage[]>("""
            , @((Restore-ProxImage a.tif -Psf psf.tif, red.tif) + (Restore-ProxImage b.tif -Psf red.tif))
            """);
        var restored = Read("a.restored.tif");

        Assert.That(
            results.Select(each => $"{each.TimePoint}{each.Channel}"), Is.EqualTo(["11", "12", "21", "22", "11"]));
        Assert.That(results[2..4].Select(each => each.Weight), Is.EqualTo(results[..2].Select(each => each.Weight)));
        Assert.That(restored[1].ToArray(), Is.EqualTo(Read("b.restored.tif")[0].ToArray()));
        Assert.That(
            volumes.Zip(restored, (volume, x) => (x - volume.Truth).Norm() / (volume.Seen - volume.Truth).Norm()),
            Is.All.LessThan(0.7));
    }

    [Test]
    public void OpticsComeFromTheFileAndTheSavedPsfGivesTheSame([Values("-Widefield", "-Confocal")] string kind)
    {
        ImageChannel green = new() { Wavelength = 520 };
        var optics = Calibration with { NumericalAperture = 1.2, RefractiveIndex = 1.33, Channels = [green] };
        seen = new Cuboid(0, 4, new(0, 0, 16, 16)).Cut(seen);
        Write("a.ome.tif", optics, SampleFormat.SinglePrecision, seen);
        ImageFile.Write(PathOf("a.npy"), seen);
        session.Run($"""
            Restore-ProxImage a.ome.tif {kind} -Weight 0.2 -SavePsf saved.tif
            Restore-ProxImage a.ome.tif again.npy -Psf saved.tif -Weight 0.2
            Restore-ProxImage a.npy typed.tif {kind} {Optics} -Wavelength 520 -VoxelSize 300, 100, 100 -Weight 0.2
            """);
        var restored = Read("a.restored.ome.tif")[0];

        Assert.That((Read("typed.tif")[0] - restored).Norm(), Is.LessThan(1e-3 * restored.Norm()));
        Assert.That((ImageFile.Read(PathOf("again.npy")) - restored).Norm(), Is.LessThan(0.01 * restored.Norm()));
        Assert.That(ImageFile.ReadPages(PathOf("saved.tif"))[0].Metadata.Nanometres.Depth, Is.EqualTo(300).Within(0.1));
        Assert.That(ImageFile.ReadPages(PathOf("typed.tif"))[0].Metadata.Nanometres.Width, Is.EqualTo(100).Within(0.1));
    }

    [Test]
    public void ThePublicApiGivesTheSameVolume()
    {
        Write("a.tif", Calibration, SampleFormat.SinglePrecision, seen);

        // A script sees only public members.
        var restored = session.Run<NdArray>("""
            $null = Restore-ProxImage a.tif -Psf psf.tif
            $stack = [ProxRepro.Imaging.Observation]::new((Import-ProxImage a.tif -Stack))
            $stack.Psf = Import-ProxImage psf.tif -Stack
            $volume = [ProxRepro.Imaging.VolumeOptions] @{ VoxelSize = [double[]] (300, 100, 100) }
            [ProxRepro.Imaging.VolumeRestorer]::Restore($stack, $volume).Image
            """);
        Assert.That((Read("a.restored.tif")[0] - restored).Norm(), Is.LessThan(1e-5 * restored.Norm()));
    }

    [Test]
    public void ThePsfIsSavedThoughTheFirstFileFails()
    {
        File.WriteAllText(PathOf("bad.tif"), "no image");
        var (output, errors) = session.TryRun(
            "Restore-ProxImage bad.tif, a.tif -Psf psf.tif -Weight 0.2 -MaxIterations 3 -SavePsf saved.tif");

        Assert.That((output.Count, errors.Length), Is.EqualTo((1, 1)));
        Assert.That((Read("saved.tif")[0] - Psf).Norm(), Is.LessThan(1e-6));
    }

    [Test]
    public void FlawsDoNotSpreadAndNaNIsHandedBack()
    {
        var flawed = seen.Clone();
        double full = Math.Round(seen.ToArray().Order().ElementAt(seen.Length - 150));
        for (int i = 0; i < flawed.Length; i++)
        {
            flawed[i] = i / flawed.Shape.PlaneLength == 7 ? double.NaN : Math.Min(flawed[i], full);
        }

        flawed[2, 10, 10] = -5000;
        Write("a.tif", Calibration, SampleFormat.SinglePrecision, flawed);
        var result = session.Run<RestoredImage>("Restore-ProxImage a.tif -Psf psf.tif -Weight 0.2");
        var restored = Read("a.restored.tif")[0];

        var above = new Cuboid(0, 7, Region.Of(truth.Shape));
        Assert.That(
            result.Findings.Select(finding => finding.Topic), Is.SupersetOf(["Missing", "Outliers", "Saturation"]));
        Assert.That(restored.ToArray().Select(double.IsNaN), Is.EqualTo(flawed.ToArray().Select(double.IsNaN)));
        Assert.That(above.Cut(restored - truth).Norm(), Is.LessThan(0.6 * above.Cut(seen - truth).Norm()));
    }

    [Test]
    public void AFewPhotonsAreSmoothedAndABlankChannelIsLeftAlone()
    {
        var psf = new Objective(1.2, 1.33).Confocal(488, 520, 1, [300, 100, 100], Reach);
        Write("psf.tif", Calibration, SampleFormat.SinglePrecision, psf);
        truth = (truth - NdArray.Filled(truth.Shape, Offset)) * 0.003;
        NdArray light = new Convolution(psf, truth.Shape).Apply(truth), blank = NdArray.Filled(truth.Shape, 7);
        var counts = new SeededRandom(3).Uniform(truth.Shape);
        for (int i = 0; i < counts.Length; i++)
        {
            double chance = counts[i];
            counts[i] = Enumerable.Range(0, 100).First(k => Poisson.CDF(light[i], k) >= chance);
        }

        Write("a.tif", Calibration with { ChannelCount = 2 }, SampleFormat.SinglePrecision, counts, blank);
        session.Run("Restore-ProxImage a.tif -Psf psf.tif");
        var restored = Read("a.restored.tif");

        Assert.That(session.Shell.Streams.Warning, Is.Empty);
        Assert.That((restored[0] - truth).Norm(), Is.LessThan(0.8 * (counts - truth).Norm()));
        Assert.That(restored[1].ToArray(), Is.All.EqualTo(7).Within(1e-5));
    }

    [Test]
    public void ThreePlanesAreColoursForAPictureAndDepthForAStack()
    {
        var psf = Cuboid.Around(Reach, new(1, 2, 2)).Cut(Psf);
        ImageFile.Write(PathOf("three.npy"), psf);
        ImageFile.Write(PathOf("grey.npy"), PointSpread.Grey(psf, ""));
        ImageFile.Write(PathOf("c.png"), new Cuboid(3, 3, Region.Of(seen.Shape)).Cut(seen) * 0.05);
        var results = session.Run("""
            Restore-ProxImage c.png, a.tif out/ -Psf three.npy -Weight 0.2 -MaxIterations 10
            $null = Restore-ProxImage c.png -Psf grey.npy -Weight 0.2 -MaxIterations 10
            """);

        Assert.That(
            results.Select(each => ((RestoredImage)each.BaseObject).Channel), Is.EqualTo(new int?[] { null, 1 }));
        Assert.That(File.ReadAllBytes(PathOf("out/c.png")), Is.EqualTo(File.ReadAllBytes(PathOf("c.restored.png"))));
    }

    [Test]
    public void BadInputNamesTheRemedyAndLeavesNoFile()
    {
        ImageFile.Write(PathOf("flat.tif"), Region.Of(seen.Shape).Cut(seen));
        (string Arguments, string Message)[] cases =
        [
            ("a.tif -Widefield -Wavelength 520", "Give -NumericalAperture, -RefractiveIndex."),
            ($"a.tif -Widefield {Optics} -Wavelength 0.52", "in nanometres"),
            ($"a.tif -Widefield {Optics} -Wavelength 520 -VoxelSize 0.3, 0.1, 0.1", "in nanometres"),
            ($"a.tif -Confocal {Optics} -Wavelength 520, 600", "1 channel(s), but 2 wavelengths"),
            ("a.tif -Widefield -NumericalAperture 1.4 -RefractiveIndex 1.33 -Wavelength 520",
                "the refractive index, 1.33"),
            ("a.tif -Widefield -Psf psf.tif", "-Psf is for a measured PSF"),
            ("a.tif -Widefield -Pinhole 1", "-Pinhole is for a confocal"),
            ("a.tif -Wavelength 520", "Add -Widefield or -Confocal"),
            ("a.tif -Psf psf.tif -Prior Wavelet", "-Prior Wavelet is for flat images"),
            ("a.tif, a.tif -Psf psf.tif -Fuse", "-Fuse is for flat images"),
            ("a.tif -GaussianBlur 1 -MemoryLimit 1GB", "-MemoryLimit is for a volume"),
            ("a.tif -Psf psf.tif -MemoryLimit 2", "Raise -MemoryLimit"),
            ("a.tif -Psf psf.tif -PsfVoxelSize 900, 100, 100", "too different to resample"),
            ("a.tif -Psf psf.tif -SavePsf psf.tif -Force", "is an input"),
            ("a.tif a.png -Psf psf.tif", "cannot hold a volume"),
            ("a.tif -Psf psf.tif -Tolerance 1e-6", "Give a -Tolerance of 0.0001 or more"),
            ("flat.tif -Psf psf.tif", "needs a z-stack"),
        ];
        foreach (var (arguments, message) in cases)
        {
            Assert.That(session.Fail($"Restore-ProxImage {arguments}"), Does.Contain(message), arguments);
        }

        Assert.That(Directory.GetFiles(session.Folder), Has.Length.EqualTo(3));
    }

    /// <summary>Soft blobs that go on beyond all six sides, through a camera with photon noise.</summary>
    private static (NdArray Truth, NdArray Seen) Record(Voxel size, NdArray psf, int seed)
    {
        var random = new SeededRandom(seed);
        var points = random.Uniform(new Shape(size.Slice + 6, size.Row + 10, size.Column + 10));
        foreach (ref double value in points.AsSpan())
        {
            value = value < 0.002 ? 30_000 : 10;
        }

        var scene = new Convolution(PointSpread.Gaussian(1.2), points.Shape).Apply(points);
        var light = Convolution.Valid(psf, scene.Shape).Apply(scene);
        NdArray noise = random.Normal(light.Shape), pedestal = NdArray.Filled(light.Shape, Offset);
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] *= Math.Sqrt(Gain * light[i]);
        }

        return (Cuboid.At(Reach, size).Cut(scene) + pedestal, light + noise + pedestal);
    }

    private string PathOf(string name) => Path.Combine(session.Folder, name);

    private void Write(string name, ImageMetadata metadata, SampleFormat format, params NdArray[] volumes)
    {
        metadata = metadata with { Slices = volumes[0].Shape.Planes };
        StackWriter.Write(
            PathOf(name),
            from k in Enumerable.Range(0, volumes.Length)
            from depth in Enumerable.Range(0, metadata.Slices)
            let plane = Region.Of(volumes[k].Shape).Cut(volumes[k], plane: depth)
            let page = new StoredImage(plane, format) { Metadata = metadata }
            select (metadata.PageOf(k / metadata.ChannelCount, depth, k % metadata.ChannelCount), page),
            overwrite: true);
    }

    private NdArray[] Read(string name)
    {
        using var file = new StackFile(PathOf(name));
        return Array.ConvertAll(file.Volumes, file.Read);
    }
}
