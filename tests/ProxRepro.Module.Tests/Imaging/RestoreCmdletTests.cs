using System.Management.Automation;
using ProxRepro.Cmdlets;
using ProxRepro.Imaging;

namespace ProxRepro.Module.Tests;

public sealed class RestoreCmdletTests
{
    private static readonly Shape Size = new(40, 44);

    private ModuleSession session = null!;
    private NdArray blurred = null!;

    [SetUp]
    public void WriteInputs()
    {
        session = new ModuleSession();
        var squares = new NdArray(Size, [.. Enumerable.Range(0, Size.Length)
            .Select(i => ((i / Size.Columns / 10) + (i % Size.Columns / 11)) % 2 == 0 ? 60.0 : 190)]);
        var psf = PointSpread.Box(3, 3);
        ImageFile.Write(PathOf("truth.npy"), squares);
        ImageFile.Write(PathOf("psf.tif"), psf);
        ImageFile.Write(PathOf("a.png"), GaussianNoise.Add(new Convolution(psf, Size).Apply(squares), 2, new(1)));
        blurred = ImageFile.Read(PathOf("a.png"));
    }

    [TearDown]
    public void Close() => session.Dispose();

    [Test]
    public void RestoresBesideTheInputAndFeedsMeasure([Values("-Psf psf.tif", "-Fuse -BoxBlur 3, 3")] string blur)
    {
        var quality = session.Run<ImageQuality>(
            $"Restore-ProxImage a.png {blur} | Measure-ProxImage -Reference truth.npy");
        Assert.That(quality.Path, Is.EqualTo(PathOf("a.restored.png")));
        Assert.That(quality.Psnr, Is.GreaterThan(session.Run<double>("(Measure-ProxImage a.png truth.npy).Psnr") + 10));
    }

    [Test]
    public void KeepsDepthAlphaAndPagesAndIgnoresTheScale()
    {
        // Floats hold this scale exactly. Rounded values would be other data, in which near ties may fall otherwise.
        const double Small = 3 / 1024.0;
        var deep = new StoredImage(blurred * 257, SampleFormat.Unsigned16) { Alpha = blurred * 100 };
        ImageFile.WritePages(PathOf("é [1].tif"), [deep, new(blurred * Small, SampleFormat.SinglePrecision)]);
        var results = session.Run("Restore-ProxImage 'é [1].tif', a.png -Psf psf.tif -Destination 'out [2]'");

        var pages = ImageFile.ReadPages(PathOf("out [2]/é [1].tif"));
        var bytes = ImageFile.Read(PathOf("out [2]/a.png"));
        Assert.That(string.Concat(results.Select(each => ((RestoredImage)each.BaseObject).Page)), Is.EqualTo("121"));
        Assert.That((pages[0].Format, pages[1].Format), Is.EqualTo((deep.Format, SampleFormat.SinglePrecision)));
        Assert.That(pages[0].Alpha!.ToArray(), Is.EqualTo(deep.Alpha.ToArray()));
        Assert.That((pages[0].Pixels * (1 / 257.0)).ToArray(), Is.EqualTo(bytes.ToArray()).Within(0.52));
        Assert.That((pages[1].Pixels * (1 / Small)).ToArray(), Is.EqualTo(bytes.ToArray()).Within(0.52));
    }

    [Test]
    public void ABatchGoesOnPastABadFileAndPassesOverThePsf()
    {
        ImageFile.Write(PathOf("c.tif"), blurred);
        File.WriteAllBytes(PathOf("b.tif"), File.ReadAllBytes(PathOf("c.tif"))[..500]);
        var (output, errors) = session.TryRun("Get-ChildItem *.tif | Restore-ProxImage -Psf psf.tif -Destination done");

        Assert.That(errors.Single().ToString(), Does.Contain("b.tif").And.Contain("truncated"));
        Assert.That(((RestoredImage)output.Single().BaseObject).RestoredPath, Is.EqualTo(PathOf("done/c.tif")));
        Assert.That(Directory.GetFiles(PathOf("done")), Has.Length.EqualTo(1));
    }

    [Test]
    public void ABatchNamesEachFileThatASettingDoesNotSuit()
    {
        var (output, errors) = session.TryRun("Restore-ProxImage a.png, truth.npy done -Noise 1e-200");

        Assert.That(output, Is.Empty);
        Assert.That(errors, Has.Length.EqualTo(2));
        Assert.That(errors[0].Exception.Message, Does.Contain("a.png").And.Contain("-Noise of 1E-200"));
        Assert.That(errors[1].Exception.Message, Does.Contain("truth.npy"));
    }

    [Test]
    public void ThePublicApiGivesTheSameImage()
    {
        // A script sees only public members.
        session.Run("""
            $null = Restore-ProxImage a.png cmdlet.png -Psf psf.tif
            $page = [ProxRepro.Imaging.ImageFile]::ReadPages("$PWD/a.png")[0]
            $view = [ProxRepro.Imaging.Observation]::From($page)
            $view.Psf = [ProxRepro.Imaging.ImageFile]::Read("$PWD/psf.tif")
            $result = [ProxRepro.Imaging.Restorer]::Restore([ProxRepro.Imaging.Observation[]] $view)
            [ProxRepro.Imaging.ImageFile]::Write("$PWD/array.png", $result.Image)

            $psfs = [ProxRepro.Imaging.ImageSource[]] [ProxRepro.Imaging.ImageSource]::new("$PWD/psf.tif")
            $batch = [ProxRepro.Imaging.RestorationBatch]::new(@{ Psfs = $psfs; Destination = "$PWD/batch.png" })
            $null = $batch.Plan([string[]] "$PWD/a.png")[0].Run()
            """);

        double[] expected = ImageFile.Read(PathOf("cmdlet.png")).ToArray();
        Assert.That(ImageFile.Read(PathOf("array.png")).ToArray(), Is.EqualTo(expected));
        Assert.That(ImageFile.Read(PathOf("batch.png")).ToArray(), Is.EqualTo(expected));
    }

    [Test]
    public void ReplacesOnlyWhenForcedAndNeverAnInput()
    {
        File.WriteAllText(PathOf("b.png"), "old");
        Assert.That(session.Fail("Restore-ProxImage a.png b.png"), Does.Contain("-Force"));
        Assert.That(session.Fail("Restore-ProxImage a.png . -Force"), Does.Contain("is an input"));
        Assert.That(session.Fail("Restore-ProxImage a.png psf.tif -Psf psf.tif -Force"), Does.Contain("is an input"));
        Assert.That(session.Run("Restore-ProxImage a.png b.png -Force -WhatIf"), Is.Empty);
        Assert.That(File.ReadAllText(PathOf("b.png")), Is.EqualTo("old"));

        session.Run("Restore-ProxImage a.png b.png -Force");
        Assert.That(ImageFile.Read(PathOf("b.png")).Shape, Is.EqualTo(Size));
    }

    [TestCase("a.png -GaussianBlur 1000", "leaves nothing to recover")]
    [TestCase("a.png -Psf zero.csv", "zero.csv' sums to zero")]
    [TestCase("a.png -Mask psf.tif", "psf.tif' is 3×3, but the image is 40×44")]
    [TestCase("a.png -Mask a.png -InvertMask -Psf gap.npy", "gap.npy' has a NaN")]
    [TestCase("a.png -Psf psf.tif, psf.tif", "Add -Fuse")]
    [TestCase("a.png -Psf psf.tif -GaussianBlur 1", "Give one of")]
    [TestCase("a.png -GaussianBlur 1 -EstimateBlur", "-EstimateBlur finds the PSF")]
    [TestCase("a.png -GaussianBlur 1 -PsfOversampling 4", "-PsfOversampling describes a PSF")]
    [TestCase("a.png -Psf psf.tif -PsfOversampling 0.25", "Give 1 or more")]
    [TestCase("a.png -SavePsf b.tif", "-SavePsf has no PSF")]
    [TestCase("a.png -DiscBlur -1", "above 0")]
    [TestCase("a.png -Weight 0", "must be positive")]
    [TestCase("a.png, psf.tif -Fuse", "The view is 3×3")]
    [TestCase("a.png, truth.npy -Destination b.tif", "Name a folder")]
    [TestCase("truth.npy -Destination b.png", "cannot hold 64-bit floating-point")]
    [TestCase("a.png -NoiseModel Gaussian -Offset 3", "has no offset")]
    [TestCase("a.png -Report a.png -Force", "is an input")]
    [TestCase("none.png", "no such file")]
    public void NamesTheCauseAndWritesNothing(string arguments, string cause)
    {
        blurred[2, 4] = double.NaN;
        ImageFile.Write(PathOf("gap.npy"), blurred);
        File.WriteAllText(PathOf("zero.csv"), "1,-1");
        string[] before = Directory.GetFileSystemEntries(session.Folder);

        Assert.That(session.Fail($"Restore-ProxImage {arguments}"), Does.Contain(cause));
        Assert.That(Directory.GetFileSystemEntries(session.Folder), Is.EquivalentTo(before));
    }

    [Test]
    public void FillsAMaskedNaN([Values] bool invert)
    {
        var mask = NdArray.Filled(Size, invert ? 255 : 0);
        (blurred[2, 4], mask[2, 4]) = (double.NaN, invert ? 0 : 255);
        ImageFile.Write(PathOf("gap.npy"), blurred);
        ImageFile.Write(PathOf("mask.png"), mask);

        session.Run($"Restore-ProxImage gap.npy filled.npy -Mask mask.png -InvertMask:${invert}");
        Assert.That(ImageFile.Read(PathOf("filled.npy"))[2, 4], Is.EqualTo(60).Within(4));
    }

    [Test]
    public void ReportsItsFindingsAndWarnsOfWhatItCannotPutRight()
    {
        (blurred[2, 4], blurred[25, 27]) = (double.NaN, 9000);
        ImageFile.Write(PathOf("a&b.npy"), blurred);
        ImageFile.Write(PathOf("aside.npy"), new Region(0, 0, 11, 11).Cut(PointSpread.Box(3, 3)));
        var result = session.Run<RestoredImage>("Restore-ProxImage 'a&b.npy' b.npy -Psf aside.npy -Report out/r.html");

        Assert.That(string.Join(' ', result.Findings.Select(each => each.Topic)), Is.EqualTo("Psf Missing Outliers"));
        Assert.That(
            session.Shell.Streams.Warning.Single().Message, Does.StartWith("a&b.npy").And.Contain("-CenterPsf"));
        Assert.That(ImageFile.Read(PathOf("b.npy"))[2, 4], Is.NaN);
        string page = File.ReadAllText(PathOf("out/r.html"));
        Assert.That(page, Does.Contain("a&amp;b.npy").And.Contain("Warning: The PSF").And.Not.Contain("http"));
        Assert.That(page.Split("data:image/png"), Has.Length.EqualTo(5));
        Assert.That(page, Does.Contain("against its brightness").And.Contain("against frequency"));
        Assert.That(session.Fail("Restore-ProxImage a.png c.png -Report out/r.html"), Does.Contain("-Force"));
    }

    [Test]
    public void SaysWhichPriorItUsed()
    {
        var results = session.Run("""
            Restore-ProxImage a.png 0.png -BoxBlur 3
            Restore-ProxImage a.png 1.png -BoxBlur 3 -Quick
            """).Select(each => ((RestoredImage)each.BaseObject).Prior);

        Assert.That(results, Is.EqualTo([ImagePrior.Nonlocal, ImagePrior.SecondOrderTV]));
        Assert.That(session.Fail("Restore-ProxImage a.png -Quick -Prior Nonlocal"), Does.Contain("one or the other"));
    }

    [Test]
    public void TreatsASeriesLikeAnEarlierResult()
    {
        ImageFile.Write(PathOf("b.png"), GaussianNoise.Add(blurred, 10, new(2)));
        var results = session.Run("""
            ($first = Restore-ProxImage a.png 0.png -BoxBlur 3)
            Restore-ProxImage a.png, b.png alike -BoxBlur 3 -Like $first
            """).Select(each => (RestoredImage)each.BaseObject);

        Assert.That(
            results.Select(each => (each.Noise, each.Weight, each.Curvature)).Distinct().Count(), Is.EqualTo(1));
        Assert.That(File.ReadAllBytes(PathOf("alike/a.png")), Is.EqualTo(File.ReadAllBytes(PathOf("0.png"))));
    }

    [Test]
    public void GivesTheSameImageInParallel()
    {
        session.Run($$"""
            Restore-ProxImage a.png 0.npy -Psf psf.tif -BitDepth 64
            1..3 | ForEach-Object -Parallel {
                Import-Module '{{typeof(ProxCmdlet).Assembly.Location.Replace("'", "''", StringComparison.Ordinal)}}'
                Restore-ProxImage a.png "$_.npy" -Psf psf.tif -BitDepth 64
            }
            """);
        Assert.That(
            Enumerable.Range(1, 3).Select(copy => ImageFile.Read(PathOf($"{copy}.npy")).ToArray()),
            Is.All.EqualTo(ImageFile.Read(PathOf("0.npy")).ToArray()).Within(1e-6));
    }

    [Test]
    public void ShowsProgressAndStopsWithoutAFile()
    {
        session.Shell.Streams.Progress.DataAdded += (_, _) => session.Shell.BeginStop(null, null);
        session.TryRun("Restore-ProxImage a.png b.png -BoxBlur 9 -Tolerance 1e-300 -MaxIterations 2000000000");

        Assert.That(session.Shell.InvocationStateInfo.State, Is.EqualTo(PSInvocationState.Stopped));
        Assert.That(File.Exists(PathOf("b.png")), Is.False);
    }

    private string PathOf(string name) => Path.GetFullPath(Path.Combine(session.Folder, name));
}
