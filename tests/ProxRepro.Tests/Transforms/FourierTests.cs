using System.Numerics;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Tests;

[TestFixture(true)]
[TestFixture(false)]
public class FourierTests(bool fftw)
{
    private static readonly Shape[] Shapes =
    [
        new(1), new(7), new(7, 1), new(2, 2), new(17, 19), new(16, 32), new(33, 62), new(3, 5, 7), new(2, 18, 6),
        new(3, 131), new(262, 4), new(9, 3, 70), new(5, 256), new(140, 18), new(47, 13), new(11, 53), new(9, 120),
    ];

    [SetUp]
    public void ChooseBackend()
    {
        if (fftw)
        {
            FftwTests.RequireFftw();
        }

        Planner.ForceManaged = !fftw;
        Assert.That(Fourier.Backend, Does.StartWith(fftw ? "fftw-3" : "managed"));
    }

    [TearDown]
    public void RestoreBackend() => Planner.ForceManaged = false;

    [TestCaseSource(nameof(Shapes))]
    public void SpectrumIsTheDefiningSum(Shape shape)
    {
        var x = Arrays.Random(shape, 1);
        var expected = Fourier.Tabulate(shape, (plane, k, l) => Coefficient(x, plane, k, l));
        Arrays.AssertClose(Fourier.HalfSpectrum(x), expected, 1e-13);
    }

    [TestCaseSource(nameof(Shapes))]
    public void InverseGivesTheImageBackAndLeavesTheSpectrum(Shape shape)
    {
        var x = Arrays.Random(shape, 2);
        var spectrum = Fourier.HalfSpectrum(x);
        using var graph = new Graph();
        var image = graph.Evaluate(graph.Constant(spectrum, new Layout(shape, IsSpectrum: true)).Image());
        Arrays.AssertClose(image, x, 1e-13);
        Arrays.AssertClose(spectrum, Fourier.HalfSpectrum(x), 0);
    }

    /// <summary>The widest vectors are tested too, in software where the processor lacks them.</summary>
    [TestCaseSource(nameof(Shapes))]
    public void EveryWidthAndPrecisionGivesTheSameSpectrumAndImage(Shape shape)
    {
        var (x, layout) = (Arrays.Random(shape, 6), new Layout(shape, IsSpectrum: true));
        var expected = Fourier.HalfSpectrum(x);
        foreach (var (single, wide) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            using var graph = new Graph(isSingle: single);
            var lines = Planner.Create(layout, fftw && (!single || Native.FftwLibrary.HasSingle), single, wide);
            Signal Transform(Signal from, bool inverse) => new(graph, from.Layout.Transformed, new(1, graph.Intern(
                new FourierTransform(lines, layout, inverse), from.Layout.Transformed, [from.Unscaled()], [])));
            var spectrum = Transform(graph.Constant(x), inverse: false);
            Arrays.AssertClose(graph.Evaluate(spectrum), expected, single ? 2e-6 : 1e-13);
            var image = Transform(spectrum, inverse: true) / shape.PlaneLength;
            Arrays.AssertClose(graph.Evaluate(image), x, single ? 2e-6 : 1e-13);
        }
    }

    [TestCaseSource(nameof(Shapes))]
    public void InnerProductsOfSpectraAreThoseOfImages(Shape shape)
    {
        NdArray x = Arrays.Random(shape, 3), y = Arrays.Random(shape, 4);
        double product = Graph.Evaluate(x, s => s.Spectrum().Dot(s.Graph.Constant(y).Spectrum()));
        Assert.That(product, Is.EqualTo(x.Dot(y)).Within(1e-13 * x.Norm() * y.Norm()));
    }

    [TestCaseSource(nameof(Shapes))]
    public void PhaseCoversAllFrequencies(Shape shape)
    {
        var x = Arrays.Random(shape, 5);
        var phase = Fourier.Phase(x);
        for (int i = 0; i < shape.Length; i++)
        {
            var exact = Coefficient(x, i / shape.PlaneLength, i / shape.Columns % shape.Rows, i % shape.Columns);
            Assert.That(
                (Complex.FromPolarCoordinates(exact.Magnitude, phase[i]) - exact).Magnitude, Is.LessThan(1e-10));
        }
    }

    private static Complex Coefficient(NdArray x, int plane, int k, int l)
    {
        var (rows, columns, sum) = (x.Shape.Rows, x.Shape.Columns, Complex.Zero);
        static Complex[] Powers(int k, int n) =>
            [.. Enumerable.Range(0, n).Select(j => Complex.FromPolarCoordinates(1, -2 * Math.PI * (k * j % n) / n))];
        Complex[] down = Powers(k, rows), across = Powers(l, columns);
        for (int i = 0; i < rows; i++)
        {
            var row = x.Row(plane, i);
            for (int j = 0; j < columns; j++)
            {
                sum += row[j] * across[j] * down[i];
            }
        }

        return sum;
    }
}
