using System.Text;
using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class FitsTests : ScratchFolderTests
{
    [Test]
    public void ScalesValuesAndMakesBlanksNaN()
    {
        var expected = Tabulate(new Shape(Rows, Columns), (_, row, column) => (Word(0, row, column) - 20000) / 8);
        expected[0] = double.NaN;
        AssertEqual(PagesOf("scaled-blank.fits")[0].Pixels, expected);
        AssertEqual(Rewritten("a.fits", PagesOf("scaled-blank.fits"))[0].Pixels, expected);
    }

    [Test]
    public void KeepsTheHeaderAndSaysWhatWasDone()
    {
        var page = PagesOf("grey16.fits")[0];
        string history = string.Join(' ', Enumerable.Repeat("Restored with 3×3.", 9));
        var again = Rewritten(
            "a.fits.gz", (page with { Format = SampleFormat.SinglePrecision }).WithHistory(history))[0];
        var cards = again.Metadata.Header;

        AssertEqual(again.Pixels, page.Pixels);
        Assert.That(
            cards, Is.SupersetOf(page.Metadata.Header.Where(card => card[..2] is "CT" or "CR" or "CD" or "OB")));
        Assert.That(cards.Select(FitsHeader.KeyOf), Has.None.AnyOf("CHECKSUM", "DATASUM", "BZERO"));
        Assert.That(
            string.Join(' ', cards.Where(card => FitsHeader.KeyOf(card) == "HISTORY").Select(card => card[7..].Trim())),
            Is.EqualTo(history.Replace('×', 'x')));
    }

    [Test]
    public void KeepsTheAxesOfACubeButNotForOnePlane()
    {
        var pages = PagesOf("cube.fits");
        var whole = new FitsHeader(Rewritten("a.fits", pages)[0].Metadata.Header);
        var one = new FitsHeader(Rewritten("b.fits", pages[1])[0].Metadata.Header);

        AssertEqual(ImageFile.Read(PathOf("a.fits")), Tabulate(new Shape(3, Rows, Columns), Word));
        Assert.That(whole.Extents, Is.EqualTo([Columns, Rows, 3, 1]));
        Assert.That(
            (whole.Number("CRVAL3"), one.Number("CRVAL3"), one.Number("CRVAL1")),
            Is.EqualTo((1.4e9, (double?)null, 40.67)));
    }

    [Test]
    public void RefusesAVoxelSizeThatContradictsTheHeader()
    {
        var page = PagesOf("grey16.fits")[0];
        page = page with { Metadata = page.Metadata with { VoxelWidth = 2, Unit = "mm" } };
        Assert.That(() => Rewritten("a.fits", page), Throws.ArgumentException.With.Message.Contains("own coordinates"));
    }

    [Test]
    public void CopiesTablesAndFlagsThrough()
    {
        var pages = Rewritten("a.fits", PagesOf("extensions.fits"));
        string[] Blocks(string path) => [.. File.ReadAllBytes(path).Chunk(FitsHeader.BlockBytes)
            .Select(Encoding.Latin1.GetString)
            .Select(block => block.Contains("'SCI ", StringComparison.Ordinal) ? "an image's header" : block)];
        using var flags = ImageFile.Open(PathOf("a.fits"), "dq");

        Assert.That(pages, Has.Count.EqualTo(2));
        Assert.That(Blocks(PathOf("a.fits")), Is.EqualTo(Blocks(Fixture.PathOf("extensions.fits"))));
        AssertEqual(flags.Read(0).Pixels, Tabulate(new Shape(Rows, Columns), Byte));
        Assert.That(
            () => ImageFile.Open(PathOf("a.fits"), "1"), Throws.Exception.Message.Contains("2 SCI, 3 DQ, 4 SCI"));
    }
}
