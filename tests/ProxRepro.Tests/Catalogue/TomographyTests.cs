using ProxRepro.Engine.Formulas;
using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

/// <summary>The Radon transform against the continuous one, on ellipses.</summary>
internal sealed class TomographyTests
{
    private const int Samples = 8;

    private static readonly Ellipse[] Scene =
        [new(1, 52, 40, 2, -3, 20), new(-0.6, 12, 25, 18, 4, -35), new(0.8, 9, 5, -24, -12, 70)];

    private static readonly NdArray Image = Tabulate(new(112, 128), (_, i, j) => Mean(u => Mean(v =>
        Scene.Sum(ellipse => ellipse.At(j + u - 63.5, 55.5 - i + v)))));

    /// <summary>What is left comes from the pixels at the edges, and halves with their size.</summary>
    [TestCase(1, 171, 85, 0.004)]
    [TestCase(2.5, 60, 27.3, 0.002)]
    [TestCase(0.5, 300, 149.5, 0.006)]
    public void ItAgreesWithTheProjectionsOfEllipses(double spacing, int bins, double axis, double tolerance)
    {
        double[] angles = Evenly(47, 360);
        var measured = new RadonTransform(Image.Shape, angles, bins, spacing, axis).Apply(Image);
        var exact = Sinogram(angles, bins, spacing, axis);
        Arrays.AssertClose(measured, exact, tolerance);
    }

    [TestCase(RampFilter.RamLak, 1, 0.04)]
    [TestCase(RampFilter.SheppLogan, 0.5, 0.02)]
    [TestCase(RampFilter.Cosine, 1.5, 0.09)]
    [TestCase(RampFilter.Hann, 1, 0.075)]
    public void BackProjectionRecoversThemFromUnevenViews(RampFilter filter, double spacing, double tolerance)
    {
        double[] angles = [.. Evenly(150, 180), .. Evenly(100, 60).Select(angle => angle - 180)];
        var radon = new RadonTransform(Image.Shape, angles, spacing: spacing);
        int bins = radon.OutputShape.Columns;
        var image = radon.FilteredBackProjection(Sinogram(angles, bins, spacing, (bins - 1) / 2.0), filter);
        Arrays.AssertClose(image, Image, tolerance);
        Assert.That(image.Mean(), Is.EqualTo(Image.Mean()).Within(0.1).Percent);
    }

    [Test]
    public void ThreadsDoNotChangeTheResult()
    {
        var radon = new RadonTransform(Image.Shape, Evenly(120, 180));
        using var graph = new Graph(threads: 3);
        var shared = graph.Evaluate(radon.Adjoint(radon.Apply(graph.Constant(Image))));
        Arrays.AssertClose(shared, radon.Adjoint(radon.Apply(Image)), 0);
    }

    private static double[] Evenly(int count, double arc) =>
        [.. Enumerable.Range(0, count).Select(k => arc * k / count)];

    /// <summary>The mean over [−½, ½].</summary>
    private static double Mean(Func<double, double> f) => Sum(Samples, k => f(((k + 0.5) / Samples) - 0.5)) / Samples;

    private static NdArray Sinogram(double[] angles, int bins, double spacing, double axis) =>
        Tabulate(new(angles.Length, bins), (_, view, bin) => Scene.Sum(ellipse =>
            ellipse.MassBelow(angles[view], (bin - axis + 0.5) * spacing)
            - ellipse.MassBelow(angles[view], (bin - axis - 0.5) * spacing)) / spacing);

    private sealed record Ellipse(double Value, double A, double B, double X, double Y, double Degrees)
    {
        public double At(double x, double y)
        {
            var (sin, cos) = double.SinCosPi(Degrees / 180);
            double along = ((x - X) * cos) + ((y - Y) * sin), across = ((y - Y) * cos) - ((x - X) * sin);
            return Square(along / A) + Square(across / B) < 1 ? Value : 0;
        }

        /// <summary>Up to a constant, the integral over x cos θ + y sin θ &lt; t.</summary>
        public double MassBelow(double angle, double t)
        {
            var ((sin, cos), turned) = (double.SinCosPi(angle / 180), double.SinCosPi((angle - Degrees) / 180));
            double reach = double.Hypot(A * turned.CosPi, B * turned.SinPi);
            double s = Math.Clamp((t - (X * cos) - (Y * sin)) / reach, -1, 1);
            return Value * A * B * (Math.Asin(s) + (s * Math.Sqrt(1 - (s * s))));
        }
    }
}
