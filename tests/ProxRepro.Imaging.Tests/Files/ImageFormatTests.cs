using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class ImageFormatTests : ScratchFolderTests
{
    private const string U8 = "8-bit unsigned", U16 = "16-bit unsigned", F32 = "32-bit floating-point";
    private const string F64 = "64-bit floating-point";

    private static readonly (string Names, string Format, int Channels, bool Alpha, Func<int, int, int, double> Value)[]
        Groups =
        [
            ("grey8.png grey8.bmp grey8.pgm grey8.fits imagej-palette.tif", U8, 1, false, Byte),
            ("grey8-packbits.tif grey8-miniswhite.tif grey8-rotated.tif", U8, 1, false, Byte),
            ("greyalpha8.png", U8, 1, true, Byte),
            ("rgb8.png rgb8.bmp rgb8.ppm rgb8-lzw.tif palette.png palette.bmp palette.tif", U8, 3, false, Byte),
            ("rgba8.png rgba8.bmp rgba8.npy palette-alpha.png", U8, 3, true, Byte),
            ("bilevel.png bilevel-fax.tif bilevel-fax3.tif", U8, 1, false, (c, r, k) => Byte(c, r, k) > 127 ? 255 : 0),
            ("bool.npy", U8, 1, false, (c, r, k) => Byte(c, r, k) > 127 ? 1 : 0),
            ("grey12.tif grey12.pgm", U16, 1, false, (c, r, k) => 0x111 * Math.Floor(Word(c, r, k) / 4096)),
            ("grey16.png grey16.pgm grey16-plain.pgm grey16.tif", U16, 1, false, Word),
            ("grey16-bigendian-deflate.tif grey16-tiled.tif grey16-bigtiff.tif", U16, 1, false, Word),
            ("grey16-bigendian-bigtiff.tif grey16-zstd.tif grey16.fits resolution-rotated.tif", U16, 1, false, Word),
            ("thumbnail-first.tif thumbnail-subifd.tif with-mask.tif", U16, 1, false, Word),
            ("bands.tif", U8, 4, false, Byte),
            ("signed8.fits", "8-bit signed", 1, false, (c, r, k) => Byte(c, r, k) - 128),
            ("unsigned64.fits", "64-bit unsigned", 1, false, Word),
            ("complex128.npy", F64, 2, false, Word),
            ("complex64-fortran.npy", F32, 4, false, Word),
            ("greyalpha16.png greyalpha16.tif", U16, 1, true, Word),
            ("rgb16-interlaced.png rgb16-planar.tif rgb16-fortran.npy", U16, 3, false, Word),
            ("rgba16.png rgba16.tif", U16, 3, true, Word),
            ("unsigned32-version3.npy", "32-bit unsigned", 1, false, Word),
            ("signed16.tif signed16.npy signed16.fits", "16-bit signed", 1, false, Signed),
            ("signed32.npy signed32.fits", "32-bit signed", 1, false, Signed),
            ("signed64.npy signed64.fits signed64-predictor.tif", "64-bit signed", 1, false, Signed),
            ("float16.npy", "16-bit floating-point", 1, false, Byte),
            ("float32.tif float32-bigendian-tiled.tif float32-predictor.tif", F32, 1, false, Real),
            ("float32-bigendian-fortran.npy float32.fits", F32, 1, false, Real),
            ("float64.npy float64-bigendian.tif savetxt.txt savetxt.csv float64.fits.gz", F64, 1, false, Real),
        ];

    private static IEnumerable<string> Names => Groups.SelectMany(group => group.Names.Split(' '));

    [TestCaseSource(nameof(Names))]
    public void ReadsExactValuesAndWritesThemBack(string name)
    {
        var (_, format, channels, hasAlpha, value) = Groups.Single(group => group.Names.Split(' ').Contains(name));
        var plane = new Shape(Rows, Columns);
        var image = ImageFile.ReadPages(Fixture.PathOf(name)).Single();
        ImageFile.WritePages(PathOf(name), [image]);

        foreach (var read in new[] { image, ImageFile.ReadPages(PathOf(name)).Single() })
        {
            Assert.That(read.Format.ToString(), Is.EqualTo(format));
            AssertEqual(read.Pixels, Tabulate(channels == 1 ? plane : new Shape(channels, Rows, Columns), value));
            AssertEqual(read.Alpha, hasAlpha ? Tabulate(plane, (_, row, column) => value(3, row, column)) : null);
        }
    }

    [Test]
    public void ReadsJpeg([Values("blocks.jpg", "blocks-progressive.jpg", "blocks-jpeg.tif")] string name) =>
        AssertEqual(ImageFile.Read(Fixture.PathOf(name)), Tabulate(new Shape(16, 24), Block));

    [Test]
    public void ReadsColorJpegUpToTheRoundingOfItsColorSpace() =>
        AssertEqual(ImageFile.Read(Fixture.PathOf("blocks-rgb.jpg")), Tabulate(new Shape(3, 16, 24), Block), 1);

    [Test]
    public void ReadsJpegWithRestartMarkers() =>
        AssertEqual(PagesOf("restarts.jpg")[0].Pixels, PagesOf("profile.jpg")[0].Pixels);

    [Test]
    public void TurnsJpegUprightOnce([Range(2, 8)] int orientation)
    {
        var pages = ImageFile.ReadPages(Fixture.PathOf($"blocks-orientation{orientation}.jpg"));
        ImageFile.WritePages(PathOf("again.jpg"), pages);

        AssertEqual(pages[0].Pixels, Tabulate(new Shape(16, 24), Block));
        AssertEqual(ImageFile.Read(PathOf("again.jpg")), pages[0].Pixels);
    }

    [Test]
    public void KeepsEveryPageOrRefuses([Values("stack.tif", "stack-unlisted.tif")] string name)
    {
        string stack = Fixture.PathOf(name);
        ImageFile.WritePages(PathOf("stack.tif"), ImageFile.ReadPages(stack));

        Assert.That(
            ImageFile.ReadPages(PathOf("stack.tif")).SelectMany(page => page.Pixels.ToArray()),
            Is.EqualTo(Tabulate(new Shape(3, Rows, Columns), Word).ToArray()));
        Assert.That(() => ImageFile.Read(stack), Throws.Exception.Message.Contains($"{name}' has 3 pages"));
    }

    [TestCase("grey8-miniswhite.tif")]
    [TestCase("grey12.pgm")]
    [TestCase("rgba8.npy")]
    public void KeepsTheConventionsOfAFile(string name)
    {
        var image = ImageFile.ReadPages(Fixture.PathOf(name)).Single();
        ImageFile.WritePages(PathOf(name), [image]);
        var again = ImageFile.ReadPages(PathOf(name)).Single();

        Assert.That(again.Details with { Carried = null }, Is.EqualTo(image.Details with { Carried = null }));
        Assert.That(again.Format, Is.EqualTo(image.Format));
        Assert.That((again.Details, again.Format.Maximum), Is.Not.EqualTo((new FileDetails(), 65535.0)));
    }

    [Test]
    public void WritesTheBytesThatNumPyWrites()
    {
        ImageFile.Write(PathOf("a.npy"), Tabulate(new Shape(Rows, Columns), Real));
        Assert.That(File.ReadAllBytes(PathOf("a.npy")), Is.EqualTo(File.ReadAllBytes(Fixture.PathOf("float64.npy"))));
    }

    [Test]
    public void WritesComplexArraysAsNumPyDoes()
    {
        ImageFile.WritePages(PathOf("a.npy"), ImageFile.ReadPages(Fixture.PathOf("complex128.npy")));
        Assert.That(File.ReadAllBytes(PathOf("a.npy")), Is.EqualTo(Fixture.BytesOf("complex128.npy")));
    }

    [Test]
    public void RoundsAndClampsIntegers()
    {
        ImageFile.Write(PathOf("a.png"), NdArray.FromRows([-3, 0.6, 254.4, 300]));
        AssertEqual(ImageFile.Read(PathOf("a.png")), NdArray.FromRows([0, 1, 254, 255]));
    }

    [TestCase("rgba8.png", "a.jpg", "and alpha")]
    [TestCase("grey16.png", "a.bmp", "16-bit unsigned")]
    [TestCase("float32.tif", "a.png", "32-bit floating-point")]
    [TestCase("rgb8.png", "a.csv", "3 channel")]
    [TestCase("stack.tif", "a.png", "3 pages")]
    [TestCase("rgba8.png", "a.fits", "and alpha")]
    [TestCase("grey8.png", "a.gif", "names no format")]
    public void RefusesAFormatThatWouldLoseSomething(string source, string target, string cause)
    {
        var pages = ImageFile.ReadPages(Fixture.PathOf(source));
        Assert.That(
            () => ImageFile.WritePages(PathOf(target), pages),
            Throws.ArgumentException.With.Message.Contains(target).And.Message.Contains(cause));
        Assert.That(Directory.GetFiles(Folder), Is.Empty);
    }

    [Test]
    public void AFailedWriteLeavesTheOldFile()
    {
        File.WriteAllText(PathOf("a.txt"), "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(PathOf("a.txt"), _ => throw new IOException()));
        Assert.That(Directory.GetFiles(Folder).Select(File.ReadAllText).Single(), Is.EqualTo("old"));
    }

    private static double Signed(int channel, int row, int column) => Word(channel, row, column) - 32768;

    private static double Real(int channel, int row, int column) => (Word(channel, row, column) - 20000) / 8;

    private static double Block(int channel, int row, int column) => Byte(channel, row / 8, column / 8);
}
