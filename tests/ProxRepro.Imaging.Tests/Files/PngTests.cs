using System.IO.Compression;
using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

public sealed class PngTests : ScratchFolderTests
{
    /// <summary>The pass in which each pixel of an 8×8 tile is sent.</summary>
    private static readonly string[] Passes =
        ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];

    [Test]
    public void ReadsEveryInterlacedSizeInChunksOfOneByte([Values(1, 2, 4, 8, 16)] int bits)
    {
        for (int size = 0; size < 81; size++)
        {
            var shape = new Shape(1 + (size / 9), 1 + (size % 9));
            var stored = Tabulate(shape, (_, row, column) => Word(0, row, column) % (1 << bits));
            AssertEqual(Read(Interlaced(stored, bits))[0].Pixels, stored * (bits < 8 ? 255 / ((1 << bits) - 1) : 1));
        }
    }

    [Test]
    public void ReadsATransparentLevelOf16Bits() =>
        AssertEqual(PagesOf("transparent16.png")[0].Alpha, NdArray.FromRows([65535, 0, 65535]));

    [Test]
    public void RefusesAChunkThatFailsItsChecksum()
    {
        byte[] file = BytesOf("palette.png");
        file[50] ^= 1;
        Assert.That(() => Read(file), Throws.Exception.Message.Contains("checksum"));
    }

    private static byte[] Interlaced(NdArray pixels, int bits)
    {
        var (rows, columns) = (pixels.Shape.Rows, pixels.Shape.Columns);
        using MemoryStream compressed = new(), file = new();
        using (var deflater = new ZLibStream(compressed, CompressionLevel.Fastest))
        {
            foreach (var (pass, row) in "1234567"
                .SelectMany(pass => Enumerable.Range(0, rows).Select(row => (pass, row))))
            {
                string digits = string.Concat(Enumerable.Range(0, columns)
                    .Where(column => Passes[row % 8][column % 8] == pass)
                    .Select(column => Convert.ToString((int)pixels[row, column], 2).PadLeft(bits, '0')));
                deflater.Write(digits.Length == 0
                    ? []
                    : [0, .. digits.Chunk(8).Select(octet => Convert.ToByte(new string(octet).PadRight(8, '0'), 2))]);
            }
        }

        byte[] header = [0, 0, 0, (byte)columns, 0, 0, 0, (byte)rows, (byte)bits, 0, 0, 0, 1];
        file.Write(PngChunk.Signature);
        new PngChunk("IHDR", header).Write(file);
        Array.ForEach(compressed.ToArray(), each => new PngChunk("IDAT", new[] { each }).Write(file));
        new PngChunk("IEND", default).Write(file);
        return file.ToArray();
    }
}
