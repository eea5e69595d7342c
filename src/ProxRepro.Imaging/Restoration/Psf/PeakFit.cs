using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ProxRepro.Imaging;

/// <summary>A peak of an image, as a Moffat profile on a constant describes it.</summary>
/// <param name="Row">That of its centre, with fractions.</param>
/// <param name="Column">Likewise.</param>
/// <param name="Height">Above the constant.</param>
/// <param name="Profile">Its shape.</param>
/// <param name="Misfit">The root mean square residual, over the height.</param>
internal sealed record PeakFit(double Row, double Column, double Height, MoffatProfile Profile, double Misfit)
{
    /// <summary>The fit reaches this many widths from the peak, where the profile is down to 3%.</summary>
    private const double FittedWidths = 1.5;

    /// <summary>
    /// In pixels: the least radius that determines seven parameters well, and the largest that is tried.
    /// </summary>
    private const int LeastRadius = 3, MostRadius = 24;

    /// <summary>A peak that is like the profile is fitted in a handful of steps, to a thousandth.</summary>
    private const int MostSteps = 20;

    private const double Tolerance = 1e-3;

    /// <summary>
    /// The square that is fitted about a peak, from where its row and column fall to half its height.
    /// </summary>
    public static Region Stamp(NdArray image, int row, int column, double background)
    {
        double half = (image[row, column] + background) / 2;
        int Reach(int down, int across) => Enumerable.Range(1, MostRadius).TakeWhile(k =>
            (uint)(row + (k * down)) < image.Shape.Rows && (uint)(column + (k * across)) < image.Shape.Columns
            && image[row + (k * down), column + (k * across)] > half).Count();
        double width = 1 + ((Reach(0, 1) + Reach(0, -1) + Reach(1, 0) + Reach(-1, 0)) / 2.0);
        int radius = Math.Clamp((int)Math.Round(FittedWidths * width), LeastRadius, MostRadius);
        return new(row - radius, column - radius, (2 * radius) + 1, (2 * radius) + 1);
    }

    /// <summary>Fits the peak in the middle of a square by Levenberg-Marquardt least squares.</summary>
    public static PeakFit Of(NdArray image, Region stamp, double background)
    {
        int radius = stamp.Rows / 2;
        var values = stamp.Cut(image);
        double unit = values[radius, radius] - background;
        var observed = Vector<double>.Build.Dense(values.Length, i => (values[i] - background) / unit);
        Vector<double> Predict(Vector<double> p, Vector<double> _)
        {
            var (height, level, row, column, profile) = (p[0], p[1], p[2], p[3], new MoffatProfile(p[4], p[5], p[6]));
            return Vector<double>.Build.Dense(values.Length, i =>
                level + (height * profile.At(
                    (i / stamp.Columns) - radius - row, (i % stamp.Columns) - radius - column)));
        }

        var first = MoffatProfile.Round(Math.Sqrt(4 / Math.PI * observed.Count(value => value > 0.5)));
        var fit = new LevenbergMarquardtMinimizer(stepTolerance: Tolerance, maximumIterations: MostSteps).FindMinimum(
            ObjectiveFunction.NonlinearModel(Predict, observed, observed, accuracyOrder: 1),
            [1, 0, 0, 0, first.A, first.B, first.C]).MinimizingPoint;
        double misfit = (Predict(fit, observed) - observed).L2Norm() / (stamp.Rows * Math.Abs(fit[0]));
        var shape = new MoffatProfile(Math.Abs(fit[4]), fit[6] < 0 ? -fit[5] : fit[5], Math.Abs(fit[6]));
        return new(stamp.Top + radius + fit[2], stamp.Left + radius + fit[3], unit * fit[0], shape, misfit);
    }

    /// <summary>The FWHM of a PSF, measured as that of a star is.</summary>
    public static double WidthOf(NdArray psf)
    {
        var (row, column) = Math.DivRem(TensorPrimitives.IndexOfMax<double>(psf.AsSpan()), psf.Shape.Columns);
        return Of(psf, Stamp(psf, row, column, 0), 0).Profile.Width;
    }
}
