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

    /// <summary>The sum of k[w, u, v]·x[p + front − w, i + top − u, j + left − v], with indices wrapped.</summary>
    public static NdArray Convolve(NdArray x, NdArray kernel, Shape output, int top, int left, int front = 0) =>
        Tabulate(output, (plane, i, j) => Sum(kernel.Length, k =>
        {
            var (u, v) = Math.DivRem(k % kernel.Shape.PlaneLength, kernel.Shape.Columns);
            int p = Wrap(plane + front - (k / kernel.Shape.PlaneLength), x.Shape.Planes);
            return kernel[k] * x[p, Wrap(i + top - u, x.Shape.Rows), Wrap(j + left - v, x.Shape.Columns)];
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

    /// <summary>Each bin takes the share that it overlaps of each pixel's width, measured across the rays.</summary>
    public static NdArray Radon(NdArray x, double[] angles, int bins, double spacing, double axis) =>
        Tabulate(x.Shape.WithImageSize(angles.Length, bins), (p, view, bin) =>
        {
            var ((sin, cos), rows, columns) = (double.SinCosPi(angles[view] / 180), x.Shape.Rows, x.Shape.Columns);
            double width = Math.Max(Math.Abs(sin), Math.Abs(cos)), t = (bin - axis) * spacing;
            return Sum(rows * columns, k =>
            {
                var (i, j) = Math.DivRem(k, columns);
                double gap = Math.Abs(((j - ((columns - 1) / 2.0)) * cos) + ((((rows - 1) / 2.0) - i) * sin) - t);
                return x[p, i, j] * Math.Clamp(((width + spacing) / 2) - gap, 0, Math.Min(width, spacing));
            }) / (width * spacing);
        });

    /// <summary>The unitary transform of each image times each coil map, with both origins at (top, left).</summary>
    public static NdArray CoilSpectra(NdArray x, NdArray coils, int top, int left)
    {
        var (rows, columns, each) = (x.Shape.Rows, x.Shape.Columns, coils.Shape.Planes);
        var across = Pass((p, i, j) => At(x, p / each * 2, i, j) * At(coils, p % each, i, j), byRows: true);
        return Pass((p, i, j) => At(across, p, i, j), byRows: false);

        static Complex At(NdArray z, int p, int i, int j) => new(z[p, i, j], z.Shape.Planes > 1 ? z[p + 1, i, j] : 0);

        NdArray Pass(Func<int, int, int, Complex> z, bool byRows) =>
            Tabulate(new((x.Shape.Planes + 1) / 2 * each, rows, columns), (p, i, j) =>
            {
                var (n, origin, u) = byRows ? (columns, left, j) : (rows, top, i);
                return Sum(n, k =>
                {
                    var (sin, cos) = double.SinCosPi(-2.0 * ((k - origin) * (u - origin) % n) / n);
                    var term = z(p & ~1, byRows ? i : k, byRows ? k : j) * new Complex(cos, sin);
                    return p % 2 == 0 ? term.Real : term.Imaginary;
                }) / Math.Sqrt(n);
            });
    }

    public static NdArray Undecimated(NdArray x, double[] h, int levels)
    {
        double[] g = [.. h.Select((_, k) => Math.Pow(-1, k) * h[^(k + 1)])];
        List<double> bands = [];
        for (int step = 1; step < 1 << levels; step *= 2)
        {
            bands.AddRange([.. Band(h, g).ToArray(), .. Band(g, h).ToArray(), .. Band(g, g).ToArray()]);
            x = Band(h, h);

            NdArray Band(double[] down, double[] along) => Tabulate(x.Shape, (p, i, j) => Sum(h.Length, u => Sum(
                h.Length,
                v => down[u] * along[v] / 2
                    * x[p, (i + (u * step)) % x.Shape.Rows, (j + (v * step)) % x.Shape.Columns])));
        }

        return new(new(((3 * levels) + 1) * x.Shape.Planes, x.Shape.Rows, x.Shape.Columns), [.. bands, .. x.ToArray()]);
    }

    /// <summary>The singular values are the norms of the rows, once rotations have made those orthogonal.</summary>
    public static double NuclearNorm(double[] x, int columns)
    {
        double[][] rows = [.. x.Chunk(columns)];
        for (int sweep = 0; sweep < 12 && rows.Length > 1; sweep++)
        {
            for (int a = 0; a < rows.Length; a++)
            {
                foreach (double[] v in rows[..a])
                {
                    double[] u = rows[a];
                    double product = Sum(columns, k => u[k] * v[k]);
                    double angle = product == 0 ? 0 : Math.Atan(2 * product / (Square(Norm(u)) - Square(Norm(v)))) / 2;
                    var (sin, cos) = Math.SinCos(angle);
                    for (int k = 0; k < columns; k++)
                    {
                        (u[k], v[k]) = ((cos * u[k]) + (sin * v[k]), (cos * v[k]) - (sin * u[k]));
                    }
                }
            }
        }

        return rows.Sum(Norm);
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
