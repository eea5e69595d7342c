using BitMiracle.LibTiff.Classic;
using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class TiffTests : ScratchFolderTests
{
    private static readonly Shape Plane = new(Rows, Columns);

    [TestCase("rgb8-lzw.tif", true)]
    [TestCase("palette.tif", true)]
    [TestCase("bands.tif", false)]
    [TestCase("stains.tif", false)]
    public void TellsPhotographsFromBands(string name, bool isPhotograph) => Assert.That(
        PagesOf(name).Concat(Rewritten(name, PagesOf(name))).Select(page => page.IsPhotograph),
        Is.All.EqualTo(isPhotograph));

    [Test]
    public void KeepsABandThatFollowsTheAlpha()
    {
        var page = Rewritten("a.tif", PagesOf("alpha-then-band.tif"))[0];
        AssertEqual(page.Pixels, Tabulate(new Shape(4, Rows, Columns), (c, row, column) => Byte(c % 3, row, column)));
        AssertEqual(page.Alpha, Tabulate(Plane, (_, row, column) => Byte(3, row, column)));
        Assert.That(
            Tag("a.tif", TiffTag.PHOTOMETRIC).Concat(Tag("a.tif", TiffTag.EXTRASAMPLES)), Is.EqualTo([2, 2, 0]));
    }

    [Test]
    public void UndoesPremultipliedAlphaAndRedoesItOnlyForTiff([Values("a.png", "a.tif")] string name)
    {
        var page = Rewritten(name, PagesOf("premultiplied.tif"))[0];
        Assert.That((page.Pixels[2, 0, 0], page.Alpha![0]), Is.EqualTo((199.0, 64.0)));
        Assert.That(File.ReadAllBytes(PathOf(name)).AsSpan().IndexOf("222@"u8) > 0, Is.EqualTo(name == "a.tif"));
    }

    [TestCase(999, 1)]
    [TestCase(77, 2)]
    public void ReadsAnOddKindOfExtraSample(int kind, int channels)
    {
        byte[] file = BytesOf("greyalpha16.tif");
        TiffDirectory.First(new MemoryStream(file)).Overwrite(TiffTag.EXTRASAMPLES, TiffEntry.Shorts(kind));
        Assert.That(Read(file)[0].Channels, Is.EqualTo(channels));
    }

    [Test]
    public void ConvertsYCbCr() =>
        AssertEqual(PagesOf("blocks-ycbcr.tif")[0].Pixels, PagesOf("blocks-rgb.jpg")[0].Pixels, 3);

    [Test]
    public void ExpandsLongBlocksAsLibTiffPackedThem(
        [Values(Compression.LZW, Compression.PACKBITS)] Compression compression)
    {
        var random = new Random(1);
        byte[] pixels = [.. Enumerable.Range(0, 60000).Select(i => (byte)(i % 9000 < 3000 ? 7 : random.Next(40)))];
        using (var tiff = Tiff.Open(PathOf("a.tif"), "w"))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, 300);
            tiff.SetField(TiffTag.IMAGELENGTH, 200);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 150);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, compression);
            tiff.WriteEncodedStrip(0, pixels[..45000], 45000);
            tiff.WriteEncodedStrip(1, pixels[45000..], 15000);
        }

        Assert.That(ImageFile.Read(PathOf("a.tif")).ToArray().Select(value => (byte)value).SequenceEqual(pixels));
    }

    [Test]
    public void HasNoLimitOnPages()
    {
        var dot = new StoredImage(NdArray.FromRows([9]), SampleFormat.Unsigned8);
        ImageFile.WritePages(PathOf("a.tif"), [.. Enumerable.Repeat(dot, 33000)]);
        using var file = ImageFile.Open(PathOf("a.tif"));
        Assert.That((file.Count, file.Read(32999).Pixels[0]), Is.EqualTo((33000, 9.0)));
    }

    [Test]
    public void TurnsToBigTiffWhenOffsetsOutgrowTheClassicForm()
    {
        using var stream = new MemoryStream();
        TiffWriter.Write(stream, PagesOf("stack.tif").Index(), asOme: false, classicLimit: 1000);
        Assert.That(stream.ToArray()[2], Is.EqualTo(43));
        AssertEqual(Read(stream.ToArray())[2].Pixels, PagesOf("stack.tif")[2].Pixels);
    }

    [Test]
    public void KeepsGeoTiffTagsAndNotes()
    {
        Rewritten("a.tif", PagesOf("geography.tif"));
        Assert.That(Tag("a.tif", (TiffTag)33550), Is.EqualTo([30, 30, 0]));
        Assert.That(File.ReadAllText(PathOf("a.tif")), Does.Contain("a note"));
    }

    private double[] Tag(string name, TiffTag tag) =>
        TiffDirectory.First(new MemoryStream(File.ReadAllBytes(PathOf(name))))[tag]!.ToArray();
}
