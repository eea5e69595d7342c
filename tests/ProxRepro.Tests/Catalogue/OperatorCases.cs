using ProxRepro.Engine.Transforms;
using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

/// <summary>An operator and its definition.</summary>
internal sealed record OperatorCase(LinearOperator L, Func<NdArray, NdArray> Apply);

/// <summary>Every operator that the contracts run on.</summary>
internal static class OperatorCases
{
    private static readonly double[] Haar = [Math.Sqrt(0.5), Math.Sqrt(0.5)];

    private static readonly double[] Voxel = [2.5, 0.8, 1.25];

    private static readonly double[] Angles = [0, 17, 45, 63.5, 90, 118, 135, 171, 200, -100];

    private static readonly double[] FourTaps =
        (Math.Sqrt(1.0 / 32) * (NdArray.Vector(1, 3, 3, 1) + (Math.Sqrt(3) * NdArray.Vector(1, 1, -1, -1)))).ToArray();

    public static Dictionary<string, Func<Draw, OperatorCase>> All { get; } = new()
    {
        ["Identity"] = d => new(new Identity(d.Shape), x => x),
        ["Convolution with an asymmetric kernel"] = d => Periodic(d, new(3, 5)),
        ["Convolution with an even kernel"] = d => Periodic(d, new(2, 4)),
        ["Convolution with a kernel larger than most images"] = d => Periodic(d, new(9, 21)),
        ["Valid convolution"] = Valid,
        ["Valid convolution of a larger scene"] = d =>
        {
            var (rows, columns) = (d.Shape.Rows, d.Shape.Columns);
            var (kernel, scene) = (d.Data(new(2, 3)), new Shape(d.Shape.Planes, rows + 4, columns + 3));
            var frame = new Shape(d.Shape.Planes, rows, columns);
            return new(Convolution.Valid(kernel, scene, frame), x => Convolve(x, kernel, frame, 3, 2));
        },
        ["SpaceVaryingBlur"] = d =>
        {
            var (sigma, columns) = (d.Between(0, 1), d.Shape.Columns);
            return new(new SpaceVaryingBlur(sigma), x => Tabulate(d.Shape, (p, i, j) =>
            {
                return Mean(k => x[p, k / columns, k % columns]) / Mean(_ => 1);

                double Mean(Func<int, double> at) => Sum(d.Shape.PlaneLength, k =>
                    (Square((k / columns) - i) + Square((k % columns) - j)) / Square(sigma[p, i, j]) is <= 9 and var r
                        ? Math.Exp(-r / 2) * at(k)
                        : 0);
            }));
        },
        ["Gradient"] = Gradient,
        ["Hessian"] = d => Differences(d.Shape, new ImageHessian(d.Shape), null, "xx", "yy", "xy"),
        ["Gradient of a volume"] = d =>
            Differences(Volume(d), ImageGradient.OfVolume(Volume(d), Voxel), Voxel, "x", "y", "z"),
        ["Hessian of a volume"] = d =>
            Differences(Volume(d), ImageHessian.OfVolume(Volume(d), Voxel), Voxel, "xx", "yy", "xy", "zz", "xz", "yz"),
        ["Convolution of a volume"] = d =>
        {
            var kernel = d.Data(new(4, 2, 3));
            return new(new Convolution(kernel, Volume(d)), x => Convolve(x, kernel, x.Shape, 1, 1, 2));
        },
        ["Valid convolution of a volume"] = d =>
        {
            var (kernel, frame) = (d.Data(new(2, 3, 2)), Volume(d));
            var scene = new Shape(frame.Planes + 1, frame.Rows + 2, frame.Columns + 1);
            return new(Convolution.Valid(kernel, scene), x => Convolve(x, kernel, frame, 2, 1, 1));
        },
        ["Diagonal of one plane"] = d =>
        {
            var factors = d.Data(new(d.Shape.Rows, d.Shape.Columns));
            return new(new Diagonal(factors, d.Shape), x => Tabulate(d.Shape, (p, i, j) => factors[i, j] * x[p, i, j]));
        },
        ["Mask"] = d => Mask(d, d.Shape),
        ["RowMask"] = d =>
            new(Diagonal.RowMask([0], d.Shape), x => Tabulate(d.Shape, (p, i, j) => i == 0 ? x[p, i, j] : 0)),
        ["Subsample"] = Subsample,
        ["Crop"] = d =>
        {
            var (top, left) = (d.Shape.Rows / 3, d.Shape.Columns / 2);
            var crop = Sampling.Crop(d.Shape, top, left, d.Shape.Rows - top, (left / 2) + 1);
            return new(crop, x => Tabulate(crop.OutputShape, (p, i, j) => x[p, top + i, left + j]));
        },
        ["DCT"] = d => new(new CosineTransform(d.Shape), Cosine),
        ["Haar wavelet"] = d => new(new WaveletTransform(d.Shape, 1, 9), x => Wavelet(x, Haar, 9)),
        ["Wavelet db2"] = d => new(new WaveletTransform(d.Shape, 2, 3), x => Wavelet(x, FourTaps, 3)),
        ["Wavelet db10"] = d =>
            new(new WaveletTransform(d.Shape, 10, 2), x => Wavelet(x, Daubechies.LowPass(10), 2)),
        ["Undecimated wavelet db2"] = d =>
            new(new UndecimatedWaveletTransform(d.Shape, 2, 3), x => Undecimated(x, FourTaps, 3)),
        ["Radon"] = d =>
        {
            var op = new RadonTransform(d.Shape, Angles);
            return new(op, x => Radon(x, Angles, op.OutputShape.Columns, 1, (op.OutputShape.Columns - 1) / 2.0));
        },
        ["Radon with a narrow detector off the axis"] = d =>
            new(new RadonTransform(d.Shape, Angles, 6, 0.7, 1.2), x => Radon(x, Angles, 6, 0.7, 1.2)),
        ["Radon with wide bins"] = d =>
            new(new RadonTransform(d.Shape, Angles, 9, 2.5), x => Radon(x, Angles, 9, 2.5, 4)),
        ["Fourier sampling"] = d => Sampled(d, 2, d.Bits),
        ["Fourier sampling of a real image, uncentred"] = d => Sampled(d, 1, d.Bits, centered: false),
        ["Fourier sampling of two images with coils"] = d => Sampled(d, 4, d.Bits, coils: 2),
        ["Fourier transform"] = d => Sampled(d, 2, plane => d.Between(1, 2, plane)),
        ["Fourier transform of a real image with coils"] = d => Sampled(d, 1, plane => d.Between(1, 2, plane), 3),
        ["Symmetrised gradient"] = d =>
        {
            var (rows, columns) = (d.Shape.Rows, d.Shape.Columns);
            var op = new SymmetrizedGradient(new(2 * d.Shape.Planes, rows, columns));
            return new(op, w => Tabulate(op.OutputShape, (p, i, j) => (p % 3, p / 3 * 2) switch
            {
                (0, var u) when j > 0 && j < columns - 1 => w[u, i, j] - w[u, i, j - 1],
                (1, var u) when i > 0 && i < rows - 1 => w[u + 1, i, j] - w[u + 1, i - 1, j],
                (2, var u) when i < rows - 1 && j < columns - 1 =>
                    (w[u, i + 1, j] - w[u, i, j] + w[u + 1, i, j + 1] - w[u + 1, i, j]) / Math.Sqrt(2),
                _ => 0,
            }));
        },
        ["The first order of TGV"] = d =>
        {
            var (planes, rows, columns) = (d.Shape.Planes, d.Shape.Rows, d.Shape.Columns);
            var op = GeneralizedVariation.AddTo(new Problem(new Shape(planes, rows, columns)), 1).Terms[0].Operator;
            return new(op, x => Tabulate(op.OutputShape, (p, i, j) => i + (p % 2) < rows && j + 1 - (p % 2) < columns
                ? x[p / 2, i + (p % 2), j + 1 - (p % 2)] - x[p / 2, i, j] - (SlopeError.Unit * x[planes + p, i, j])
                : 0));
        },
        ["Matrix"] = d =>
        {
            var a = d.Data(new(3, d.Shape.Length));
            return new(
                new MatrixOperator(a, d.Shape), x => Tabulate(new(3), (_, _, i) => Sum(x.Length, k => a[i, k] * x[k])));
        },
        ["Sparse"] = d => new(
            new SparseOperator(d.Shape, new(3), [(0, 1, 2), (2, 0, -1), (0, 1, 0.5), (2, 4, 3)]),
            x => NdArray.Vector(2.5 * x[1], 0, (3 * x[4]) - x[0])),
        ["Scaled"] = d => Scale(-2, Periodic(d, new(3, 3))),
        ["Difference"] = d => Combine(Periodic(d, new(3, 3)), Mask(d, d.Shape), (a, b) => a - b, (a, b) => a - b),
        ["Filter of a filter"] = d => Compose(Periodic(d, new(3, 3)), Periodic(d, new(1, 2))),
        ["Gradient of a filter"] = d => Compose(Gradient(d), Periodic(d, new(3, 3))),
        ["Filter of a mask"] = d => Compose(Periodic(d, new(3, 3)), Mask(d, d.Shape)),
        ["DCT of a filter"] = d => Compose(new(new CosineTransform(d.Shape), Cosine), Periodic(d, new(3, 3))),
        ["Mask of a valid convolution"] = d => Masked(d, Valid(d)),
        ["Mask of a subsampling"] = d => Masked(d, Subsample(d)),
        ["Filter of a part"] = d =>
        {
            var (space, filter) = (new ProductSpace(d.Shape, d.Shape), Periodic(d, new(3, 3)));
            return Compose(filter, new(space.Parts[1], x => new(d.Shape, x.AsSpan()[d.Shape.Length..])));
        },
        ["Sum of filters of two parts"] = d => FiltersOfParts(d, 0, 1),
        ["Sum of filters of one part"] = d => FiltersOfParts(d, 1, 1),
        ["Stack of filters"] = d => Stack(Periodic(d, new(3, 3)), Periodic(d, new(2, 1))),
        ["Stack of different shapes"] = d => Stack(Subsample(d), Gradient(d)),
        ["Stack of selections"] = d => Stack(Subsample(d), Mask(d, d.Shape)),
        ["Transposed filter"] = d => Transposed(Periodic(d, new(2, 3)).L),
        ["Transposed subsampling"] = d => Transposed(Subsample(d).L),
        ["Transposed tight frame"] = d =>
            Transposed(new StackedOperator(new Identity(d.Shape), new WaveletTransform(d.Shape))),
        ["Normal projection"] = d =>
        {
            var set = new KnownFrequencies(new NdArray(d.Shape), 2);
            return new(new NormalProjection(set, d.Shape), x => x - set.Project(x));
        },
        ["Custom"] = d => new(new RunningSum(d.Shape), x =>
            new(d.Shape, [.. Enumerable.Range(1, x.Length).Select(count => Sum(count, k => x[k]))])),
    };

    private static OperatorCase Periodic(Draw d, Shape size)
    {
        var kernel = d.Data(size);
        return new(new Convolution(kernel, d.Shape), x => Convolve(x, kernel));
    }

    private static OperatorCase Valid(Draw d)
    {
        var (a, b) = (Math.Min(4, d.Shape.Rows), Math.Min(3, d.Shape.Columns));
        var (kernel, frame) = (d.Data(new(a, b)), d.Shape.WithImageSize(d.Shape.Rows - a + 1, d.Shape.Columns - b + 1));
        return new(Convolution.Valid(kernel, d.Shape), x => Convolve(x, kernel, frame, a - 1, b - 1));
    }

    private static OperatorCase Gradient(Draw d)
    {
        var op = new ImageGradient(d.Shape);
        return new(op, x => Tabulate(op.OutputShape, (p, i, j) =>
            x[p / 2, Math.Min(i + (p % 2), d.Shape.Rows - 1), Math.Min(j + 1 - (p % 2), d.Shape.Columns - 1)]
            - x[p / 2, i, j]));
    }

    private static Shape Volume(Draw d) => new(d.Shape.Planes + 2, d.Shape.Rows, d.Shape.Columns);

    /// <summary>Each component names the axes of its forward differences. A null voxel keeps planes apart.</summary>
    private static OperatorCase Differences(Shape shape, LinearOperator op, double[]? voxel, params string[] axes) =>
        new(op, x => Tabulate(op.OutputShape, (p, i, j) =>
        {
            string along = axes[p % axes.Length];
            int[] at = voxel is null ? [p / axes.Length, i, j] : [i / shape.Rows, i % shape.Rows, j];
            return Math.Sqrt(along.Distinct().Count()) * Difference(along, at) ?? 0;

            double? Difference(string left, int[] q) =>
                q[0] >= shape.Planes || q[1] >= shape.Rows || q[2] >= shape.Columns ? null
                : left is "" ? x[q[0], q[1], q[2]]
                : (Difference(left[1..], [.. q.Select((k, axis) => "zyx"[axis] == left[0] ? k + 1 : k)])
                    - Difference(left[1..], q)) / (voxel?['z' - left[0]] ?? 1);
        }));

    private static OperatorCase Sampled(
        Draw d, int planes, Func<Shape?, NdArray> drawMask, int coils = 0, bool centered = true)
    {
        var (rows, columns) = (d.Shape.Rows, d.Shape.Columns);
        var mask = drawMask(new(rows, columns));
        var maps = coils > 0 ? d.Data(new(2 * coils, rows, columns)) : null;
        var (top, left) = centered ? (rows / 2, columns / 2) : (0, 0);
        return new(
            new FourierSampling(mask, maps, new(planes, rows, columns), centered),
            x => mask.Above(0) * CoilSpectra(x, maps ?? NdArray.Complex((0 * mask) + 1), top, left));
    }

    private static OperatorCase Mask(Draw d, Shape shape)
    {
        var keep = d.Bits(shape);
        return new(Diagonal.Mask(255 * keep), x => Tabulate(shape, (p, i, j) => keep[p, i, j] * x[p, i, j]));
    }

    private static OperatorCase Subsample(Draw d) => new(
        Sampling.Subsample(d.Shape, 2, 3),
        x => Tabulate(
            d.Shape.WithImageSize((d.Shape.Rows + 1) / 2, (d.Shape.Columns + 2) / 3), (p, i, j) => x[p, 2 * i, 3 * j]));

    private static OperatorCase Compose(OperatorCase a, OperatorCase b) => new(a.L * b.L, x => a.Apply(b.Apply(x)));

    private static OperatorCase Masked(Draw d, OperatorCase a) => Compose(Mask(d, a.L.OutputShape), a);

    private static OperatorCase Scale(double factor, OperatorCase a) => new(factor * a.L, x => factor * a.Apply(x));

    private static OperatorCase Transposed(LinearOperator op) => new(op.Transposed(), op.Adjoint);

    private static OperatorCase FiltersOfParts(Draw d, int first, int second)
    {
        var space = new ProductSpace(d.Shape, d.Shape);
        OperatorCase Filtered(int part, Shape kernel) => Compose(
            Periodic(d, kernel),
            new(space.Parts[part], x => new(d.Shape, x.AsSpan().Slice(part * d.Shape.Length, d.Shape.Length))));
        return Combine(Filtered(first, new(3, 3)), Filtered(second, new(2, 1)), (a, b) => a + b, (u, v) => u + v);
    }

    private static OperatorCase Stack(OperatorCase a, OperatorCase b) => Combine(
        a,
        b,
        (first, second) => new StackedOperator(first, second),
        (u, v) => new ProductSpace(u.Shape, v.Shape).Join(u, v));

    private static OperatorCase Combine(
        OperatorCase a,
        OperatorCase b,
        Func<LinearOperator, LinearOperator, LinearOperator> operators,
        Func<NdArray, NdArray, NdArray> images) => new(operators(a.L, b.L), x => images(a.Apply(x), b.Apply(x)));

    private sealed class RunningSum(Shape shape) : CustomOperator(shape, shape)
    {
        protected override void ComputeApply(ReadOnlySpan<double> x, Span<double> result)
        {
            for (int k = 0; k < x.Length; k++)
            {
                result[k] += x[k] + (k > 0 ? result[k - 1] : 0);
            }
        }

        protected override void ComputeAdjoint(ReadOnlySpan<double> y, Span<double> result)
        {
            for (int k = y.Length - 1; k >= 0; k--)
            {
                result[k] += y[k] + (k + 1 < y.Length ? result[k + 1] : 0);
            }
        }
    }
}
