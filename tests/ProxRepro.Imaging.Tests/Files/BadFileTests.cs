using System.Buffers.Binary;
using System.Text;
using BitMiracle.LibTiff.Classic;
using CsCheck;

namespace ProxRepro.Imaging.Tests;

public sealed class BadFileTests : ScratchFolderTests
{
    private static IEnumerable<string> BinaryFixtures => Directory.GetFiles(Fixture.Folder)
        .Select(path => Path.GetFileName(path))
        .Where(name => !name.StartsWith("savetxt", StringComparison.Ordinal) && !name.Contains("orientation"));

    [TestCaseSource(nameof(BinaryFixtures))]
    public void RefusesATruncatedFile(string name)
    {
        byte[] file = File.ReadAllBytes(Fixture.PathOf(name));
        foreach (int percent in new[] { 0, 5, 30, 60, 85 })
        {
            File.WriteAllBytes(PathOf(name), file[..(file.Length * percent / 100)]);
            Assert.That(
                () => ImageFile.Read(PathOf(name)),
                Throws.TypeOf<InvalidDataException>().With.Message.Contains(name),
                $"cut to {percent}%");
        }
    }

    [TestCase("animated.png", "animated PNG of 2 frames")]
    [TestCase("grey16-lzma.tif", "compression (LZMA)")]
    [TestCase("tile-compressed.fits", "tile-compressed")]
    [TestCase("two-scans.jpg", "partly interleaved")]
    [TestCase("table.fits", "no image")]
    [TestCase("cmyk.tif", "colour space")]
    [TestCase("dates.npy", "not real or complex numbers")]
    public void NamesWhatItDoesNotSupport(string name, string cause) => Assert.That(
        () => ImageFile.Read(Fixture.PathOf(name)),
        Throws.TypeOf<InvalidDataException>().With.Message.Contains(name).And.Message.Contains(cause));

    [Test]
    public void RefusesAJpegThatWasCutAndClosed([Values("profile.jpg", "resolution-rotated.jpg")] string name)
    {
        byte[] file = Fixture.BytesOf(name);
        for (int length = file.Length - 200; length < file.Length - 2; length++)
        {
            Assert.Throws<InvalidDataException>(() => Read([.. file[..length], 0xFF, 0xD9]), $"cut to {length}");
        }
    }

    [Test]
    public void RefusesAWipedStretchOfCompressedData(
        [Values("rgb8-jpeg.tif", "rgb8-lzw.tif", "float32-predictor.tif", "bilevel-fax.tif")] string name)
    {
        byte[] file = Fixture.BytesOf(name);
        var tags = TiffDirectory.First(new MemoryStream(file));
        int length = (int)tags.Number(TiffTag.STRIPBYTECOUNTS);
        file.AsSpan((int)tags.Number(TiffTag.STRIPOFFSETS) + (length / 2), length / 4).Clear();
        Assert.That(() => Read(file), Throws.TypeOf<InvalidDataException>().With.Message.Contains("damaged"));
    }

    [Test]
    public void RefusesAHugeHeaderBeforeAllocating([Values("png", "jpg", "bmp", "tif", "pgm", "npy")] string extension)
    {
        File.WriteAllBytes(PathOf($"huge.{extension}"), ClaimingSide(extension, 30000));
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.That(
            () => ImageFile.Read(PathOf($"huge.{extension}")),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains("900 megapixels, and the limit is 200"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(10_000_000));
    }

    [Test]
    public void AHundredMegapixelsAreWithinTheLimit([Values("png", "bmp", "pgm", "npy")] string extension)
    {
        File.WriteAllBytes(PathOf($"large.{extension}"), ClaimingSide(extension, 10000));
        Assert.That(() => ImageFile.Read(PathOf($"large.{extension}")), Throws.Exception.Message.Contains("truncated"));
    }

    [Test]
    public void OurParsersReadOrRefuseAnyDamage(
        [Values("float64.npy", "rgb16-fortran.npy", "grey12.pgm", "grey16-plain.pgm", "savetxt.csv")] string name)
    {
        byte[] sound = File.ReadAllBytes(Fixture.PathOf(name));
        var letter = Gen.OneOf(Gen.Byte, Gen.Char["0123456789(),;.'\" \n\t#-e"].Select(c => (byte)c));
        Gen.Select(Gen.Select(Gen.Int[0, 130], letter).Array[1, 4], Gen.Int[-sound.Length, sound.Length]).Sample(
            (edits, cut) =>
            {
                byte[] file = [.. sound];
                Array.ForEach(edits, edit => file[edit.Item1] = edit.Item2);
                try
                {
                    using var stream = new MemoryStream(file[..^Math.Max(cut, 0)]);
                    using var reader = ImageFile.Open(name, stream);
                    return reader.ReadAll().Count > 0;
                }
                catch (InvalidDataException)
                {
                    return true;
                }
            },
            iter: 1000);
    }

    [Test]
    public void AnyArraySurvivesARoundTrip([Values("a.npy", "a.csv", "a.tsv", "a.pgm")] string name)
    {
        bool isInteger = name == "a.pgm";
        var value = isInteger ? Gen.UShort.Select(word => (double)word) : Gen.OneOf(Gen.Double, Gen.Double[-9, 9]);
        var arrays = Gen.Select(Gen.Int[1, 6], Gen.Int[1, 6]).SelectMany((rows, columns) =>
            value.Array[rows * columns].Select(values => new NdArray(new Shape(rows, columns), values)));
        arrays.Sample(
            array =>
            {
                var format = isInteger ? SampleFormat.Unsigned16 : SampleFormat.DoublePrecision;
                ImageFile.WritePages(PathOf(name), [new StoredImage(array, format)]);
                Fixture.AssertEqual(ImageFile.Read(PathOf(name)), array);
            },
            iter: 200,
            threads: 1);
    }

    /// <summary>A small file whose header claims a square of the given side.</summary>
    private static byte[] ClaimingSide(string extension, ushort side)
    {
        byte[] Patched(string name, Func<byte[], int[]> offsets, bool bigEndian)
        {
            byte[] file = File.ReadAllBytes(Fixture.PathOf(name));
            foreach (int offset in offsets(file))
            {
                BinaryPrimitives.WriteUInt16LittleEndian(
                    file.AsSpan(offset), bigEndian ? BinaryPrimitives.ReverseEndianness(side) : side);
            }

            return file;
        }

        static int Frame(byte[] jpeg) => jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xC0]);
        string header = $"{{'descr': '|u1', 'fortran_order': False, 'shape': ({side}, {side}), }}";
        return extension switch
        {
            "png" => Patched("grey8.png", _ => [18, 22], bigEndian: true),
            "jpg" => Patched("blocks.jpg", file => [Frame(file) + 5, Frame(file) + 7], bigEndian: true),
            "bmp" => Patched("grey8.bmp", _ => [18, 22], bigEndian: false),
            "tif" => Patched("grey16.tif", _ => [18, 30], bigEndian: false),
            "pgm" => Encoding.ASCII.GetBytes($"P5 {side} {side} 255 abc"),
            _ => [.. NpyCodec.Magic, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)],
        };
    }
}
