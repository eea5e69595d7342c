using System.Globalization;
using System.Text;
using CsCheck;

namespace ProxRepro.Imaging.Tests;

public sealed class TextMatrixTests
{
    [TestCase("1.5,2,3\n4,-5.25,6000.5")]
    [TestCase("1.5, 2, 3,\r4, \u22125.25, 6.0005E+03,\r,,,\r")]
    [TestCase("1.5,\t2,\t3\n4,\t-5.25,\t6000.5\n")]
    [TestCase("1,5;2;3\r\n\r\n4;-5,25;6000,5\r\n")]
    [TestCase("sep=;\n1,5;2;3\n4;-5,25;6.000,5\n")]
    [TestCase("1,5\t2\t3\n4\t-5,25\t6\u00A0000,5\n")]
    [TestCase("1,5 2 3\n4 -5,25 6000,5\n")]
    [TestCase("\"1,5\",2,3\n4,\"-5,25\",\"6000,5\"\n")]
    [TestCase("\"1.5\",\"2\",\"3\"\n\"4\",\"-5.25\",\"6,000.5\"\n")]
    [TestCase("# psf; measured, 2024\n   1.5    2 \t 3\n   4  -5.25  6.0005D+03 # last\n")]
    [TestCase("Point spread, run 7\nRows,2\n\na,b,c\nmm,mm,mm\n1.5,2,3\n4,-5.25,6000.5\n")]
    [TestCase("My matrix 2024\n1.5 2 3\n4 -5.25 6000.5\n")]
    [TestCase("Title;;\n1,5;2;3\n4;-5,25;6000,5\n")]
    [TestCase(",0,1,2\n0,1.5,2.0,3.0\n1,4.0,-5.25,6000.5\n")]
    [TestCase("0,1,2\n1.5,2.0,3.0\n4.0,-5.25,6000.5\n")]
    [TestCase("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,2,3\n\"2\",4,-5.25,6000.5\n")]
    [TestCase("\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 2 3\n\"2\" 4 -5.25 6000.5\n")]
    [TestCase("name,a,b,c\ntop,1.5,2,3\nbottom,4,-5.25,6000.5\n")]
    [TestCase(",,,\n,1.5,2,3\n,4,-5.25,6000.5\n")]
    [TestCase("[[ 1.5  2.  3. ]\n [ 4. -5.25 6000.5]]\n")]
    [TestCase("[1.5 2 3;\n 4 -5.25 6000.5];\n")]
    public void ReadsAnOrdinarySpelling(string text) =>
        Fixture.AssertEqual(Read(Encoding.UTF8.GetBytes(text)), NdArray.FromRows([1.5, 2, 3], [4, -5.25, 6000.5]));

    [TestCase("7", 1, new[] { 7.0 })]
    [TestCase("value\n1.5\n2\n", 2, new[] { 1.5, 2 })]
    [TestCase("1,5\n2,25\n", 2, new[] { 1.0, 5, 2, 25 })]
    [TestCase("0,1,2\n3,4,5\n", 2, new[] { 0.0, 1, 2, 3, 4, 5 })]
    [TestCase("100,200\n120,255\n", 2, new[] { 100.0, 200, 120, 255 })]
    [TestCase("1,234;2,500\n", 1, new[] { 1.234, 2.5 })]
    [TestCase("1.234;2.500\n", 1, new[] { 1.234, 2.5 })]
    [TestCase("#N/A,-inf\n,4\n", 2, new[] { double.NaN, double.NegativeInfinity, double.NaN, 4 })]
    [TestCase("NaN,NaN\n3,\n", 2, new[] { double.NaN, double.NaN, 3, double.NaN })]
    public void ReadsANarrowOrGappyMatrix(string text, int rows, double[] values) => Fixture.AssertEqual(
        Read(Encoding.UTF8.GetBytes(text)), new NdArray(new Shape(rows, values.Length / rows), values));

    [TestCase("1,2,3\n4,5\n6,7,8\n", "line 2 has 2 values, but line 1 has 3")]
    [TestCase("1,x2,3\n4,5,6\n", "'x2' on line 1, column 2")]
    [TestCase("#DIV/0!,2,3\n4,5,6\n", "'#DIV/0!' on line 1, column 1")]
    [TestCase("1,2\na,b\n3,4\n", "'a' on line 2, column 1")]
    [TestCase("1,5;2\n3.5;4\n", "on line 2, column 1")]
    [TestCase("1,234\t2,500\n", "may mark decimals or thousands")]
    [TestCase("a,b,c\n", "no numbers")]
    public void NamesTheLineThatItCannotRead(string text, string cause) => Assert.That(
        () => Read(Encoding.UTF8.GetBytes(text)), Throws.TypeOf<InvalidDataException>().With.Message.Contains(cause));

    [Test]
    [SetCulture("de-DE")]
    public void AnyMatrixReadsBackInAnyDialect()
    {
        var matrices = Gen.Int[2, 5].SelectMany(columns => Gen.Int[-99999, 99999].Array[columns].Array[1, 5]);
        var dialects = Gen.OneOf(
            (",", "."), (", ", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), ("  ", ","));
        var encodings = Gen.OneOf<Encoding>(
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        var titles = Gen.OneOf("", "Größe\n", "# a, b; c\n", "\n\n");
        Gen.Select(matrices, dialects, encodings, titles, Gen.OneOf("\n", "\r\n", "\r", "\n\n")).Sample(
            (hundredths, dialect, encoding, title, lineEnd) =>
            {
                double[][] rows = [.. hundredths.Select(row => row.Select(value => value / 100.0).ToArray())];
                var numbers = new NumberFormatInfo { NumberDecimalSeparator = dialect.Item2 };
                string text = title + string.Join(
                    lineEnd, rows.Select(row => string.Join(dialect.Item1, row.Select(x => x.ToString(numbers)))));
                Fixture.AssertEqual(Read([.. encoding.Preamble, .. encoding.GetBytes(text)]), NdArray.FromRows(rows));
            },
            iter: 2000);
    }

    private static NdArray Read(byte[] file) => ImageFile.Open("a.csv", new MemoryStream(file)).Read(0).Pixels;
}
