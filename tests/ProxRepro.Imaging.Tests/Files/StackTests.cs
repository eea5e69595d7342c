using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class StackTests : ScratchFolderTests
{
    private static readonly string[] Hyperstacks = ["hyperstack.tif", "hyperstack.ome.tif"];

    [Test]
    public void KeepsAxesCalibrationAndChannels(
        [ValueSource(nameof(Hyperstacks))] string source, [ValueSource(nameof(Hyperstacks))] string target)
    {
        var changed = PagesOf(source)
            .Select(page => page with { Pixels = page.Pixels.Clone(), Format = SampleFormat.SinglePrecision });
        foreach (var pages in new[] { PagesOf(source), Rewritten(target, changed) })
        {
            var stack = pages[0].Metadata;
            Assert.That(
                (stack.TimePoints, stack.Slices, stack.ChannelCount, stack.TimeStep), Is.EqualTo((2, 3, 2, 2.0)));
            Assert.That(stack.Nanometres, Is.EqualTo((500.0, 250.0, 125.0)));
            Assert.That(string.Join(' ', stack.Channels), Is.EqualTo("DAPI GFP"));
            Assert.That(stack.Channels[0].LookupTable, Is.EqualTo(ImageChannel.Ramp(0, 0x0000FF)));
            Assert.That(stack.Channels[1].LookupTable, Is.EqualTo(ImageChannel.Ramp(0, 0x00FF00)));
            AssertEqual(pages[stack.PageOf(1, 1, 0)].Pixels, Page(8));
        }
    }

    [TestCase("hyperstack.tif", "mode=composite", "tunit=ms")]
    [TestCase("hyperstack.ome.tif", "Model=\"Apo\"", "ExposureTime=\"0.1\"")]
    [TestCase("shaped-axes.tif", "\"sample\": \"liver\"", "CZYX")]
    [TestCase("shaped-unlisted.tif", "{\"shape\": [5, 18, 21]}", "ProxRepro")]
    public void KeepsWhatItDoesNotUnderstand(string name, string first, string second)
    {
        Rewritten(name, PagesOf(name));
        Assert.That(File.ReadAllText(PathOf(name)), Does.Contain(first).And.Contain(second));
    }

    [Test]
    public void ReadsOpticsAndWritesChangedOnes()
    {
        var pages = PagesOf("hyperstack.ome.tif");
        var stack = pages[0].Metadata;
        var again = Rewritten(
            "a.tif", pages.Select(page => page with { Metadata = stack with { NumericalAperture = 1.2 } }))[0].Metadata;

        Assert.That(
            (stack.NumericalAperture, stack.RefractiveIndex, stack.Channels[1].Wavelength),
            Is.EqualTo((1.45, 1.512, 509.0)));
        Assert.That((again.NumericalAperture, again.RefractiveIndex), Is.EqualTo((1.2, 1.512)));
    }

    [TestCase("hyperstack.tif", 4, "7 9 11")]
    [TestCase("hyperstack.ome.tif", 4, "9 10 11")]
    [TestCase("shaped-axes.tif", 2, "5 6 7 8 9")]
    [TestCase("shaped-unlisted.tif", 1, "0 1 2 3 4")]
    [TestCase("shaped-unnamed.tif", 2, "5 6 7 8 9")]
    [TestCase("shaped-appended.tif", 1, "0 1 2")]
    [TestCase("series.ome.tif", 2, "2")]
    public void FindsThePagesOfEachVolume(string name, int volumes, string last)
    {
        Rewritten(name, PagesOf(name));
        foreach (string path in new[] { Fixture.PathOf(name), PathOf(name) })
        {
            using var file = ImageFile.Open(path);
            Assert.That(
                (file.Volumes().Count, string.Join(' ', file.Volumes()[^1].Pages)), Is.EqualTo((volumes, last)));
        }
    }

    [Test]
    public void ReadsPagesThatAreNotListed() => AssertEqual(PagesOf("shaped-unlisted.tif")[4].Pixels, Page(4));

    [Test]
    public void DescribesAChoiceOfPagesTruly([ValueSource(nameof(Hyperstacks))] string name)
    {
        var pages = PagesOf(name);
        var whole = pages[0].Metadata;
        var part = Rewritten(name, pages[whole.PageOf(1, 0, 1)], pages[whole.PageOf(1, 2, 1)])[0].Metadata;
        var pile = Rewritten(name, pages[0], pages[^1])[0].Metadata;

        Assert.That(
            (part.TimePoints, part.Slices, part.VoxelDepth, part.Channels.Single().Name),
            Is.EqualTo((1, 2, 1.0, "GFP")));
        Assert.That(part.Channels[0].LookupTable, Is.EqualTo(whole.Channels[1].LookupTable));
        Assert.That((pile.ChannelCount, pile.VoxelDepth, pile.VoxelWidth), Is.EqualTo((1, (double?)null, 0.125)));
    }

    [Test]
    public void ReadsItsShareOfAnOmeSetOfSeveralFiles()
    {
        string description = """
            <OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="b"><Image><Pixels SizeC="2" SizeZ="2"
            DimensionOrder="XYZCT"><Channel Name="one"/><Channel Name="two"/>
            <TiffData PlaneCount="2"><UUID>a</UUID></TiffData>
            <TiffData FirstC="1" IFD="1"><UUID>b</UUID></TiffData>
            <TiffData FirstC="1" FirstZ="1" IFD="0"><UUID>b</UUID></TiffData></Pixels></Image></OME>
            """;
        var tags = new TiffTags { [BitMiracle.LibTiff.Classic.TiffTag.IMAGEDESCRIPTION] = TiffEntry.Of(description) };
        var pages = Rewritten("a.tif", Enumerable.Range(0, 2).Select(
            page => new StoredImage(Page(page), SampleFormat.Unsigned16) { Details = new() { Carried = tags } }));

        Assert.That((pages[0].Metadata.Slices, pages[0].Metadata.Channels.Single().Name), Is.EqualTo((2, "two")));
        AssertEqual(pages[0].Pixels, Page(1));
    }

    [Test]
    public void WritesANewCalibratedStack([Values("a.tif", "a.ome.tif", "a.fits")] string name)
    {
        var stack =
            new ImageMetadata { Slices = 2, VoxelDepth = 0.3, VoxelHeight = 0.13, VoxelWidth = 0.065, Unit = "µm" };
        var page = new StoredImage(Page(0), SampleFormat.Unsigned16) { Metadata = stack };
        var (depth, height, width) = Rewritten(name, Rewritten(name, page, page))[1].Metadata.Nanometres;
        Assert.That(new[] { depth, height, width }, Is.EqualTo([300, 130, 65]).Within(1e-9));
    }

    [Test]
    public void NamesStayText([Values("a.tif", "a.ome.tif")] string name)
    {
        const string Odd = "<α & \"β\">\nslices=9";
        var stack = new ImageMetadata { Channels = [new() { Name = Odd }], VoxelWidth = 2, Unit = "x\nslices=9" };
        var again = Rewritten(name, new StoredImage(Page(0), SampleFormat.Unsigned16) { Metadata = stack })[0].Metadata;
        Assert.That((again.Channels[0].Name, again.Slices), Is.EqualTo((Odd, 1)));
    }

    [Test]
    public void StreamsPagesInAnyOrderWithoutKeepingThem()
    {
        using var file = ImageFile.Open(Fixture.PathOf("hyperstack.tif"));
        var reused = Page(0);
        IEnumerable<(int, StoredImage)> Pages() => file.Volumes().SelectMany(volume => volume.Pages).Select(index =>
        {
            var page = file.Read(index);
            page.Pixels.AsSpan().CopyTo(reused.AsSpan());
            return (index, page with { Pixels = reused });
        });
        StackWriter.Write(PathOf("a.tif"), Pages(), overwrite: true);
        ImageFile.WritePages(PathOf("b.tif"), file.ReadAll());

        Assert.That(File.ReadAllBytes(PathOf("a.tif")), Is.EqualTo(File.ReadAllBytes(PathOf("b.tif"))));
        Assert.That(() => StackWriter.Write(PathOf("c.tif"), Pages().Skip(1), true), Throws.ArgumentException);
        Assert.That(Directory.GetFiles(Folder), Has.Length.EqualTo(2));
    }

    private static NdArray Page(int page) =>
        Tabulate(new Shape(Rows, Columns), (_, row, column) => Word(page, row, column));
}
