using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

/// <summary>A function, its definition on its domain, and a measure of violation of that domain.</summary>
internal sealed record FunctionCase(
    ConvexFunction F, Func<double[], double> Value, Func<double[], double>? Violation = null);

/// <summary>
/// Every function that the contracts run on, the indicators of all sets among them. Each is built so that its value
/// grows by S² when the data and the point grow by S.
/// </summary>
internal static class FunctionCases
{
    public static Dictionary<string, Func<Draw, FunctionCase>> All { get; } = new(SetCases.All.Select(set =>
        KeyValuePair.Create<string, Func<Draw, FunctionCase>>($"Indicator of {set.Key}", d => Of(set.Value(d)))))
    {
        ["L1"] = d => With(d.Bits(), w =>
            new(Penalty.L1(2 * d.S, w), x => 2 * d.S * Sum(x.Length, k => w[k] * Math.Abs(x[k])))),
        ["L2"] = d => new(Penalty.L2(d.S), x => d.S * Norm(x)),
        ["MaxNorm"] = d => new(new MaxNorm(2 * d.S), x => 2 * d.S * x.Max(Math.Abs)),
        ["MixedNorm"] = d =>
            new(Penalty.MixedNorm(d.S), x => d.S * Sum(d.Shape.PlaneLength, k => PixelNorm(x, d.Shape, k))),
        ["HuberMixedNorm"] = d => With(d.Between(0, 2, new(d.Shape.PlaneLength)), w => new(
            Penalty.HuberMixedNorm(d.S, 3, w),
            x => 3 * Sum(w.Length, k => w[k] * Huber(PixelNorm(x, d.Shape, k), d.S)))),
        ["GroupNorm"] = d =>
        {
            var labels = Tabulate(new(d.Shape.Length), (_, _, k) => -(k * k % 5));
            double[] rising = [.. labels.ToArray().Distinct().Order()];
            var w = d.Between(0, 2, new(rising.Length));
            return new(new GroupNorm(labels, d.S, w), x => d.S * Sum(
                w.Length, g => w[g] * Math.Sqrt(Sum(x.Length, k => labels[k] == rising[g] ? x[k] * x[k] : 0))));
        },
        ["Across"] = d => new(
            GroupNorm.Across(d.Shape.Planes, d.S), x => d.S * Sum(d.Shape.PlaneLength, k => PixelNorm(x, d.Shape, k))),
        ["ComplexL1"] = d =>
        {
            var pairs = new Shape(d.Shape.Length / 2 * 2, 1, 1);
            return new(
                new TightComposition(GroupNorm.ComplexL1(d.S), new Slice(d.Shape, 0, pairs, "Pairs")),
                x => d.S * Sum(x.Length / 2, k => double.Hypot(x[2 * k], x[(2 * k) + 1])));
        },
        ["NuclearNorm"] = d => new(
            new NuclearNorm(d.S),
            x => d.S * x.Chunk(d.Shape.PlaneLength).Sum(plane => Naive.NuclearNorm(plane, d.Shape.Columns))),
        ["NuclearNorm across planes"] = d =>
            new(new NuclearNorm(d.S, acrossPlanes: true), x => d.S * Naive.NuclearNorm(x, d.Shape.PlaneLength)),
        ["Logistic"] = d => With(d.Between(0, 2), w => new(
            Unit(d, new LogisticLoss(3, w)),
            x => 3 * d.S * d.S * Sum(
                x.Length, k => w[k] * (x[k] < -40 * d.S ? -x[k] / d.S : Math.Log(1 + Math.Exp(-x[k] / d.S)))))),
        ["ElasticNet"] = d => new(Penalty.ElasticNet(d.S, 3), x => Sum(x, t => (d.S * Math.Abs(t)) + (1.5 * t * t))),
        ["Hinge"] = d => new(Unit(d, Penalty.Hinge(2)), x => 2 * d.S * Sum(x, t => Plus(d.S - t))),
        ["SquaredHinge"] = d => new(Unit(d, Penalty.SquaredHinge(2)), x => Sum(x, t => Square(Plus(d.S - t)))),
        ["ModifiedHuber"] = d =>
            new(Unit(d, Penalty.ModifiedHuber(2)), x => Sum(x, t => Huber(Plus(d.S - t), 2 * d.S))),
        ["Distance"] = d => new(Penalty.Distance(new Ball(d.S), d.S), x => d.S * Plus(Norm(x) - d.S)),
        ["Absolute by rows"] = d =>
        {
            var (y, w, n) = (d.Data(), d.Bits(new(d.Shape.Planes * d.Shape.Rows)), d.Shape.Columns);
            return new(
                new Penalty(Profile.Absolute, new Singleton(y), Grouping.Row, d.S, w),
                x => d.S * Sum(w.Length, i => w[i] * Math.Sqrt(Sum(n, j => Square(x[(i * n) + j] - y[(i * n) + j])))));
        },
        ["HalfSquare"] = d => With(d.Data(), y =>
            new(new Penalty(Profile.HalfSquare, new Singleton(y), weight: 3), x => 1.5 * Square(Distance(x, y)))),
        ["Huber"] = d => new(new Penalty(Profile.Huber(d.S), new Ball(d.S)), x => Huber(Plus(Norm(x) - d.S), d.S)),
        ["Log"] = d => new(
            new Penalty(Profile.Log(2 / d.S), null, Grouping.Element, d.S * d.S),
            x => d.S * d.S * Sum(x, t => (2 * Math.Abs(t) / d.S) - Math.Log(1 + (2 * Math.Abs(t) / d.S)))),
        ["Insensitive"] = d => new(
            new Penalty(Profile.Absolute.Insensitive(d.S / 2), null, Grouping.Element, d.S),
            x => d.S * Sum(x, t => Plus(Math.Abs(t) - (d.S / 2)))),
        ["Insensitive and smooth"] = d => new(
            new Penalty(Profile.Huber(d.S).Insensitive(d.S / 2), Box.Nonnegative),
            x => Huber(Plus(Math.Sqrt(Sum(x, t => Square(Plus(-t)))) - (d.S / 2)), d.S)),
        ["SquaredError"] = d => With(d.Data(), y => new(new SquaredError(y, 0.7), x => 0.7 * Square(Distance(x, y)))),
        ["Linear"] = d => With(d.Data(), c => new(new LinearFunction(c), x => Dot(x, c))),
        ["KullbackLeibler"] = d =>
        {
            var (y, background) = (d.Between(0.5 * d.S, 2 * d.S), 0.25 * d.S);
            y[0] = 0;
            return new(
                new KullbackLeibler(y, 2 * d.S, background),
                x => 2 * d.S * Sum(x.Length, k => Divergence(Math.Max(x[k] + background, 1e-300), y[k])),
                x => Sum(x, t => Plus(-t - background)));

            static double Divergence(double u, double y) => y == 0 ? u : u - y + (y * (Math.Log(y) - Math.Log(u)));
        },
        ["LeastSquares by FFT"] = d => Squares(d, new Convolution(d.Between(0, 0.4, new(3, 2)), d.Shape)),
        ["LeastSquares by division"] = d => Squares(d, Diagonal.Mask(d.Bits()) * new Diagonal(d.Between(1, 2))),
        ["LeastSquares by factor or iteration"] = d => Squares(d, new ImageGradient(d.Shape)),
        ["LeastSquares by projection"] = d =>
        {
            var pairs = new Shape(2, 1, d.Shape.Length / 2);
            var sampling = new FourierSampling(d.Bits(new(pairs.Columns)), shape: pairs);
            var (f, value, _) = Squares(new Draw(pairs, d.S), sampling);
            return new(
                new TightComposition(f, new Slice(d.Shape, 0, pairs, "Pairs")), x => value(x[..pairs.Length]));
        },
        ["LeastSquares of subspaces"] = d => With(d.Data(), r => new(
            LeastSquares.OfSubspaces(
                (1, 2 * new Identity(d.Shape), r, new Hyperplane(d.S)), (0.5, new Identity(d.Shape), null, null)),
            x => (Square((2 * x.Sum()) - r.Sum() - d.S) / x.Length) + (0.5 * Square(Norm(x))))),
        ["NonlocalPrior"] = NonlocalPriorTests.Case,
        ["TightComposition"] = d => new(
            new TightComposition(new Penalty(Profile.Huber(d.S)), 3 * new CosineTransform(d.Shape)),
            x => Huber(3 * Norm(x), d.S)),
        ["TightComposition of an indicator"] = d => new(
            new TightComposition(new Indicator(new Ball(d.S)), 2 * new WaveletTransform(d.Shape)),
            _ => 0,
            x => Plus((2 * Norm(x)) - d.S)),
        ["Scaled, translated and dilated"] = d => With(d.Data(), c => new(
            (3 * Penalty.L1(d.S)).Translated(c).Dilated(-2),
            x => 3 * d.S * Sum(x.Length, k => Math.Abs((-2 * x[k]) - c[k])))),
        ["Moved squared error"] = d => With(d.Data(), c => new(
            (3 * new SquaredError(c)).Translated(c).Dilated(-2), x => 12 * Sum(x.Length, k => Square(x[k] + c[k])))),
        ["Moved indicator"] = d => With(d.Data(), c => new(
            new Indicator(Box.Nonnegative).Translated(c).Dilated(-3),
            _ => 0,
            x => Sum(x.Length, k => Plus((3 * x[k]) + c[k])))),
        ["PlusLinear"] = d => With(d.Data(), c => new(Penalty.L2(d.S).PlusLinear(c), x => (d.S * Norm(x)) + Dot(x, c))),
        ["Conjugate of an indicator"] = d => new(new Indicator(new Simplex(d.S)).Conjugate(), x => d.S * x.Max()),
        ["Conjugate of a norm"] = d =>
            new(Penalty.L1(d.S).Conjugate(), _ => 0, x => Sum(x, t => Plus(Math.Abs(t) - d.S))),
        ["Conjugate of the elastic net"] = d =>
            new(Penalty.ElasticNet(d.S, 2).Conjugate(), x => Sum(x, t => Square(Plus(Math.Abs(t) - d.S)) / 4)),
        ["Conjugate of a squared error"] = d => With(d.Data(), y =>
            new(new SquaredError(y, 2).Conjugate(), x => (Square(Norm(x)) / 8) + Dot(x, y))),
        ["Envelope"] = d => new(Penalty.L1(d.S).Envelope(4), x => 4 * Sum(x, t => Huber(t, d.S / 4))),
        ["EnvelopeComplement"] = d => new(
            Penalty.L1(d.S).EnvelopeComplement(4), x => Sum(x, t => 2 * Square(Plus(Math.Abs(t) - (d.S / 4))))),
        ["Generalised Huber"] = d =>
            new(new Indicator(new Ball(d.S)).EnvelopeComplement(3), x => 3 * Huber(Norm(x), d.S)),
        ["OfDistanceTo"] = d => new(
            new LogCosh(d.S).OfDistanceTo(new Ball(d.S)), x => LogCosh.At(Plus(Norm(x) - d.S), d.S)),
        ["SeparableSum"] = d =>
        {
            var space = new ProductSpace(new Shape(1), new Shape(d.Shape.Length - 1));
            var sum = new SeparableSum(space, new SquaredError(), new Penalty(Profile.Huber(d.S)));
            return new(
                new TightComposition(sum, new Slice(d.Shape, 0, space.Shape, "Flatten")),
                x => Square(x[0]) + Huber(Norm(x[1..]), d.S));
        },
        ["Custom with only a gradient"] = d => new(new LogCosh(d.S), x => Sum(x, t => LogCosh.At(t, d.S))),
    };

    private static FunctionCase Of(SetCase set) => new(new Indicator(set.Set), _ => 0, set.Violation);

    private static FunctionCase With(NdArray data, Func<NdArray, FunctionCase> create) => create(data);

    private static ConvexFunction Unit(Draw d, ConvexFunction f) => d.S * d.S * f.Dilated(1 / d.S);

    /// <summary>The operators have a contract of their own, so the definition may use them.</summary>
    private static FunctionCase Squares(Draw d, LinearOperator op)
    {
        var y = d.Data(op.OutputShape);
        NdArray[] columns = d.Shape.Length > 2
            ? []
            : [op.Apply(new NdArray(d.Shape, [1, 0])), op.Apply(new NdArray(d.Shape, [0, 1]))];
        return new(new LeastSquares((0.8, op, y)), x => 0.8 * (columns is [var a, var b]
            ? Sum(y.Length, k => Square((a[k] * x[0]) + (b[k] * x[1]) - y[k]))
            : Square((op.Apply(new NdArray(d.Shape, x)) - y).Norm())));
    }

    /// <summary>Σ s² ln cosh(x_k/s).</summary>
    private sealed class LogCosh(double s) : CustomFunction(lipschitz: 1)
    {
        public static double At(double t, double s) => s * s * (Math.Abs(t / s) is var u && u > 20
            ? u - Math.Log(2)
            : Math.Log(Math.Cosh(u)));

        protected override double ComputeValue(ReadOnlySpan<double> x, Shape shape) => Sum(x.ToArray(), t => At(t, s));

        protected override void ComputeGradient(ReadOnlySpan<double> x, Shape shape, Span<double> result)
        {
            for (int k = 0; k < x.Length; k++)
            {
                result[k] += s * Math.Tanh(x[k] / s);
            }
        }
    }
}
