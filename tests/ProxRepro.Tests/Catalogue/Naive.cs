using System.Numerics;

namespace ProxRepro.Tests.Catalogue;

/// <summary>Definitions written out in plain loops, which share no code with the library.</summary>
internal static class Naive
{
    public static NdArray Tabulate(Shape shape, Func<int, int, int, double> element) => new(
        shape,
        [
            .. Enumerable.Range(0, shape.Length)
                .Select(k => element(k / shape.PlaneLength, k / shape.Columns % shape.Rows, k % shape.Columns)),
        ]);

    public static NdArray Map(this NdArray x, Func<double, double> formula) =>
        new(x.Shape, [.. x.ToArray().Select(formula)]);

    public static double Sum(int count, Func<int, double> term)
    {
        double sum = 0;
        for (int k = 0; k < count; k++)
        {
            sum += term(k);
        }

        return sum;
    }

    public static double Sum(double[] x, Func<double, double> term) => Sum(x.Length, k => term(x[k]));

    public static double Norm(double[] x) => Math.Sqrt(Sum(x, t => t * t));

    public static double Distance(double[] x, NdArray y) => Math.Sqrt(Sum(x.Length, k => Square(x[k] - y[k])));

    public static double Dot(double[] x, NdArray y) => Sum(x.Length, k => x[k] * y[k]);

    public static double Square(double t) => t * t;

    public static double Plus(double t) => Math.Max(t, 0);

    public static double Huber(double t, double rho) =>
        Math.Abs(t) <= rho ? t * t / 2 : rho * (Math.Abs(t) - (rho / 2));

    public static double PixelNorm(double[] x, Shape shape, int pixel) =>
        Math.Sqrt(Sum(shape.Planes, plane => Square(x[(plane * shape.PlaneLength) + pixel])));

    public static int Wrap(int index, int period) => ((index % period) + period) % period;

    public static Complex Coefficient(double[] x, Shape shape, int plane, int u, int v)
    {
        Complex sum = 0;
        for (int k = 0; k < shape.PlaneLength; k++)
        {
            var (row, column) = Math.DivRem(k, shape.Columns);
            double turns = ((double)u * row / shape.Rows) + ((double)v * column / shape.Columns);
            var (sin, cos) = double.SinCosPi(-2 * turns);
            sum += x[(plane * shape.PlaneLength) + k] * new Complex(cos, sin);
        }

        return sum;
    }

    /// <summary>The sum of k[u, v]·x[i + top − u, j + left − v], with indices wrapped.</summary>
    public static NdArray Convolve(NdArray x, NdArray kernel, Shape output, int top, int left) =>
        Tabulate(output, (plane, i, j) => Sum(kernel.Length, k =>
        {
            var (u, v) = Math.DivRem(k, kernel.Shape.Columns);
            return kernel[k] * x[plane, Wrap(i + top - u, x.Shape.Rows), Wrap(j + left - v, x.Shape.Columns)];
        }));

    public static NdArray Convolve(NdArray x, NdArray kernel) =>
        Convolve(x, kernel, x.Shape, kernel.Shape.Rows / 2, kernel.Shape.Columns / 2);

    public static NdArray Cosine(NdArray x)
    {
        var (rows, columns) = (x.Shape.Rows, x.Shape.Columns);
        var across = Tabulate(x.Shape, (p, i, v) => Sum(columns, j => x[p, i, j] * Basis(v, j, columns)));
        return Tabulate(x.Shape, (p, u, j) => Sum(rows, i => across[p, i, j] * Basis(u, i, rows)));

        static double Basis(int k, int j, int n) => Math.Sqrt((k == 0 ? 1.0 : 2) / n) * double.CosPi((j + 0.5) * k / n);
    }

    public static NdArray Wavelet(NdArray x, double[] h, int levels)
    {
        var (rows, columns) = (x.Shape.Rows, x.Shape.Columns);
        for (; levels-- > 0; rows -= rows / 2, columns -= columns / 2)
        {
            var before = x;
            var across = Tabulate(x.Shape, (p, i, j) => i < rows ? Line(k => before[p, i, k], columns, j) : x[p, i, j]);
            x = Tabulate(x.Shape, (p, i, j) => j < columns ? Line(k => across[p, k, j], rows, i) : across[p, i, j]);
        }

        return x;

        double Line(Func<int, double> at, int n, int i) =>
            i >= n ? at(i)
            : i < n / 2 ? Sum(h.Length, k => h[k] * at(((2 * i) + k) % (n & ~1)))
            : i < n - (n / 2) ? at(n - 1)
            : Sum(h.Length, k => Math.Pow(-1, k) * h[^(k + 1)] * at(((2 * (i - n + (n / 2))) + k) % (n & ~1)));
    }

    /// <summary>The minimiser of a convex function of two variables in a square, by nested golden sections.</summary>
    public static double[] Minimise(Func<double[], double> objective, double reach)
    {
        double[] p = new double[2];
        p[0] = Section(first =>
        {
            p[0] = first;
            p[1] = Section(Second);
            return objective(p);
        });
        p[1] = Section(Second);
        return p;

        double Second(double second)
        {
            p[1] = second;
            return objective(p);
        }

        double Section(Func<double, double> f)
        {
            const double Ratio = 0.6180339887498949;
            double a = -reach, b = reach, c = b - (Ratio * (b - a)), d = a + (Ratio * (b - a)), fc = f(c), fd = f(d);
            for (int n = 0; n < 68; n++)
            {
                if (fc < fd)
                {
                    (b, d, fd) = (d, c, fc);
                    fc = f(c = b - (Ratio * (b - a)));
                }
                else
                {
                    (a, c, fc) = (c, d, fd);
                    fd = f(d = a + (Ratio * (b - a)));
                }
            }

            return (a + b) / 2;
        }
    }
}
