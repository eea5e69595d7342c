using ProxRepro.Engine.Transforms;
using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

/// <summary>An operator and its definition.</summary>
internal sealed record OperatorCase(LinearOperator L, Func<NdArray, NdArray> Apply);

/// <summary>Every operator that the contracts run on.</summary>
internal static class OperatorCases
{
    private static readonly double[] Haar = [Math.Sqrt(0.5), Math.Sqrt(0.5)];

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
