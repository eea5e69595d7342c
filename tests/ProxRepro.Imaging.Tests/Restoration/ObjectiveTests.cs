using System.Numerics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging.Tests;

/// <summary>Compares the computed PSFs with sums of plane waves over the pupil, which use no Bessel function.</summary>
public class ObjectiveTests
{
    [TestCase(1.45, 1.512, 461, 300, 130)]
    [TestCase(0.5, 1, 600, 2500, 400)]
    public void WidefieldIsTheIntegralOverThePupil(
        double aperture, double index, double light, double depth, double pixel)
    {
        var lens = new Objective(aperture, index);
        var psf = lens.Widefield(light, [depth, pixel, 0.8 * pixel], new Voxel(4, 5, 6));
        double Pixel(Voxel at) => Mean(10, (u, v) =>
            Intensity(lens, light, at.Slice * depth, (at.Row + u) * pixel, (at.Column + v) * 0.8 * pixel));

        Assert.That(psf.Sum(), Is.EqualTo(1).Within(1e-12));
        double peak = Pixel(default);
        foreach (var at in new Voxel[] { new(0, 0, 1), new(0, 1, -2), new(1, 0, 0), new(-2, 2, 1), new(4, -5, 6) })
        {
            Assert.That(
                psf[4 + at.Slice, 5 + at.Row, 6 + at.Column] / psf[4, 5, 6],
                    Is.EqualTo(Pixel(at) / peak).Within(2).Percent, $"{at}");
        }
    }

    [Test]
    public void ConfocalIsTheExcitationTimesWhatPassesThePinhole()
    {
        var lens = new Objective(1.2, 1.33);
        var psf = lens.Confocal(488, 520, 1, [400, 10, 10], new Voxel(2, 20, 20));
        double hole = 1.22 * 520 / 1.2;
        double Point(double z, double x) => Intensity(lens, 488, z, 0, x) * Mean(6, (ring, turn) =>
        {
            var (sine, cosine) = double.SinCosPi(turn + 0.5);
            double radius = hole / 2 * (ring + 0.5);
            return radius * Intensity(lens, 520, z, radius * sine, x + (radius * cosine));
        });

        foreach (var (plane, column) in new[] { (0, 10), (0, 17), (1, 0), (2, 12) })
        {
            Assert.That(
                psf[2 + plane, 20, 20 + column] / psf[2, 20, 20],
                Is.EqualTo(Point(400 * plane, 10 * column) / Point(0, 0)).Within(2).Percent);
        }
    }

    /// <summary>The midpoint rule on the square from −½ to ½.</summary>
    private static double Mean(int count, Func<double, double, double> value) => Enumerable.Range(0, count * count)
        .Average(k => value((((k / count) + 0.5) / count) - 0.5, (((k % count) + 0.5) / count) - 0.5));

    private static double Intensity(Objective lens, double wavelength, double z, double y, double x)
    {
        const int Rings = 120, Turns = 48;
        var field = Complex.Zero;
        for (int k = 0; k < Rings * Turns; k++)
        {
            double s = ((k / Turns) + 0.5) / Rings * lens.Aperture;
            var (sine, cosine) = double.SinCosPi(2.0 * k / Turns);
            double path = (s * ((x * cosine) + (y * sine))) + (z * Math.Sqrt((lens.Index * lens.Index) - (s * s)));
            field += Complex.FromPolarCoordinates(s, 2 * Math.PI * path / wavelength);
        }

        return Math.Pow(field.Magnitude, 2);
    }
}
