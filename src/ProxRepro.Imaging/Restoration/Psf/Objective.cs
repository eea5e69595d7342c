using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// A lens without aberrations, by the scalar Debye integral (Born and Wolf, Principles of Optics, §8.8, here without
/// the paraxial approximation). With k = 2π/λ, a point at a distance z from the focus gives the intensity
/// |∫ J₀(k s r) exp(i k z √(n² − s²)) s ds|², for s from 0 to the aperture. Lengths are nanometres.
/// </summary>
/// <param name="Aperture">The numerical aperture.</param>
/// <param name="Index">n, that of the immersion medium and the sample.</param>
internal sealed record Objective(double Aperture, double Index)
{
    /// <summary>
    /// In units of λ/NA: the radius of a PSF, which holds some 30 Airy rings, and the step of its radial profile, which
    /// gives each ring 40 samples.
    /// </summary>
    private const double Radius = 16, Step = 1.0 / 80;

    /// <summary>A PSF ends at the last plane of whose light the frame still holds this share.</summary>
    private const double LeastLight = 1.0 / 3;

    /// <summary>The least radius in pixels, for pixels that are wider than the Airy disc.</summary>
    private const int LeastPixels = 4;

    /// <summary>The radius of the Airy disc, in units of λ/NA.</summary>
    private const double AiryRadius = 0.61;

    /// <summary>The planes, rows and columns on each side of the middle that a PSF for a volume should have.</summary>
    public Voxel PsfRadius(double wavelength, double[] voxel, Voxel volume)
    {
        var most = VolumePsf.LargestRadius(volume);
        int Pixels(double size, int limit) =>
            (int)Math.Min(Math.Max(Radius * wavelength / Aperture / size, LeastPixels), limit);
        int rows = Pixels(voxel[1], most.Row), columns = Pixels(voxel[2], most.Column);
        double radius = Math.Min(rows * voxel[1], columns * voxel[2]);
        double depth = radius / Math.Tan(Math.Asin(Math.Sqrt(LeastLight) * Aperture / Index));
        return new((int)Math.Clamp(depth / voxel[0], 1, most.Slice), rows, columns);
    }

    public NdArray Widefield(double emission, double[] voxel, Voxel half)
    {
        double step = Step * emission / Aperture;
        return Revolve(Intensities(emission, step, Corner(voxel, half), voxel[0], half.Slice), step, voxel, half);
    }

    /// <summary>
    /// The excitation PSF, times the emission PSF integrated over a pinhole whose diameter is in Airy units.
    /// </summary>
    public NdArray Confocal(double excitation, double emission, double pinhole, double[] voxel, Voxel half)
    {
        double step = Step * Math.Min(excitation, emission) / Aperture;
        double hole = AiryRadius * pinhole * emission / Aperture;
        double[][] spots = Intensities(excitation, step, Corner(voxel, half), voxel[0], half.Slice);
        double[][] emitted = Intensities(emission, step, Corner(voxel, half) + hole + step, voxel[0], half.Slice);

        // The pinhole is sampled on rings, each at evenly spaced angles over half a turn.
        var rings = new GaussLegendreRule(0, hole, 4 + (int)(6 * pinhole));
        int angles = 2 * rings.Order;
        for (int i = 0; i < spots[0].Length; i++)
        {
            var passed = new double[spots.Length];
            for (int k = 0; k < rings.Order * angles; k++)
            {
                double ring = rings.GetAbscissa(k / angles), weight = ring * rings.GetWeight(k / angles);
                var (sine, cosine) = double.SinCosPi(((k % angles) + 0.5) / angles);
                double distance = double.Hypot(i + (ring / step * cosine), ring / step * sine);
                for (int plane = 0; plane < spots.Length; plane++)
                {
                    passed[plane] += weight * Between(emitted[plane], distance);
                }
            }

            for (int plane = 0; plane < spots.Length; plane++)
            {
                spots[plane][i] *= passed[plane];
            }
        }

        return Revolve(spots, step, voxel, half);
    }

    private static double Corner(double[] voxel, Voxel half) =>
        double.Hypot((half.Row + 0.5) * voxel[1], (half.Column + 0.5) * voxel[2]);

    private static double Between(double[] profile, double at) =>
        double.Lerp(profile[(int)at], profile[(int)at + 1], at - (int)at);

    /// <summary>Turns the profile of each plane about the axis, and integrates it over each pixel.</summary>
    private static NdArray Revolve(double[][] profiles, double step, double[] voxel, Voxel half)
    {
        var psf = new NdArray(new Shape((2 * half.Slice) + 1, (2 * half.Row) + 1, (2 * half.Column) + 1));
        var rule = new GaussLegendreRule(-0.5, 0.5, 3 + (int)(5 * Step * voxel[1..].Max() / step));
        double[] places = rule.Abscissas, weights = rule.Weights;
        for (int i = 0; i < psf.Shape.PlaneLength; i++)
        {
            var (row, column) = Math.DivRem(i, psf.Shape.Columns);
            for (int k = 0; k < rule.Order * rule.Order; k++)
            {
                var (down, across) = Math.DivRem(k, rule.Order);
                double distance = double.Hypot(
                    (row - half.Row + places[down]) * voxel[1], (column - half.Column + places[across]) * voxel[2]);
                for (int plane = 0; plane < psf.Shape.Planes; plane++)
                {
                    psf[plane, row, column] += weights[down] * weights[across]
                        * Between(profiles[Math.Abs(plane - half.Slice)], distance / step);
                }
            }
        }

        return psf * (1 / psf.Sum());
    }

    /// <summary>For the focus and each plane beyond it, the intensity at radii a step apart.</summary>
    private double[][] Intensities(double wavelength, double step, double radius, double spacing, int planes)
    {
        // With s = n sin θ the integrand is smooth, and needs about one node for each two radians of phase.
        double k = 2 * Math.PI * Index / wavelength, widest = Math.Asin(Aperture / Index);
        double phase = k * widest * (radius + (planes * spacing * Math.Sin(widest)));
        var rule = new GaussLegendreRule(0, widest, 16 + (int)(phase / 2));
        double[] angles = rule.Abscissas;
        double[][] bessels = [.. Enumerable.Range(0, (int)(radius / step) + 2).Select(i =>
            Array.ConvertAll(angles, angle => SpecialFunctions.BesselJ(0, k * Math.Sin(angle) * i * step)))];
        return [.. Enumerable.Range(0, planes + 1).Select(plane =>
        {
            Complex[] pupil = [.. angles.Zip(rule.Weights, (angle, weight) =>
                Complex.FromPolarCoordinates(weight * Math.Sin(2 * angle), k * plane * spacing * Math.Cos(angle)))];
            double[] real = [.. pupil.Select(each => each.Real)], imaginary = [.. pupil.Select(each => each.Imaginary)];
            return Array.ConvertAll(bessels, bessel => Math.Pow(TensorPrimitives.Dot<double>(bessel, real), 2)
                + Math.Pow(TensorPrimitives.Dot<double>(bessel, imaginary), 2));
        })];
    }
}
