using ProxRepro.Engine.Formulas;

namespace ProxRepro.Tests.Catalogue;

/// <summary>
/// Every function of the catalogue under randomly nested rules. Each rule's value is restated from its definition, by
/// way of a point and a subgradient there, so the yardstick rests only on the plain value of the innermost function.
/// </summary>
internal sealed class NestedRuleContract
{
    private static readonly Shape Small = new(2, 3);

    private static IEnumerable<string> Names => FunctionCases.All.Keys;

    [TestCaseSource(nameof(Names))]
    public void ValuesAndProxesFollowTheDefinitions(string name)
    {
        for (int trial = 0; trial < 6; trial++)
        {
            int seed = name.Sum(letter => letter) + (1000 * trial);
            var (random, draw) = (new Random(seed), new Draw(Small, 1, (uint)seed));
            var (plain, value, _) = FunctionCases.All[name](draw);
            var nest = new Nest(plain, (p, _) => value(p.ToArray()), plain.Prox);
            for (int depth = random.Next(1, 5); depth > 0; depth--)
            {
                int rule = trial == 0 && depth == 1 ? 0 : random.Next(8);
                nest = nest.Under(rule, draw.Data(), 0.5 + random.NextDouble());
            }

            var (f, x, gamma) = (nest.F, 3 * draw.Data(), 0.3 + random.NextDouble());
            var (p, what) = (nest.Prox(x, gamma), $"{f}, seed {seed}");
            double expected = nest.Value(p, 1 / gamma * (x - p)), tolerance = 1e-6 * (1 + Math.Abs(expected));
            Contract.AssertClose(f.Prox(x, gamma), p, 1e-9, what);
            Assert.That(f.Value(f.Prox(x, gamma)), Is.EqualTo(expected).Within(tolerance), what);
            double atPair = Graph.Evaluate(x, y => f.Value(Pair.FromProx(f, y, gamma)));
            Assert.That(atPair, Is.EqualTo(expected).Within(tolerance), what);
            AssertStepsPerElement(f, x, draw.Between(0.1, 3), what);
        }
    }

    [Test]
    public void AConjugateIsInfiniteOutsideItsDomain()
    {
        var one = NdArray.Filled(Small, 1);
        ConvexFunction[] slowlyGrowing =
        [
            Penalty.L1(0.9).Translated(3 * one), Penalty.L2(2), new MaxNorm(5), new KullbackLeibler(one, 0.9),
            new Indicator(Box.Nonnegative), new Indicator(new HalfSpace(1, -1 * one)), new LinearFunction(2 * one),
            new Penalty(Profile.Huber(0.5), null, Grouping.Element).Envelope(2),
            new LeastSquares((1, new ImageGradient(Small), null)),
        ];
        Assert.That(slowlyGrowing.Select(f => f.Conjugate().Value(one)), Is.All.EqualTo(double.PositiveInfinity));
    }

    private static void AssertStepsPerElement(ConvexFunction f, NdArray x, NdArray steps, string what)
    {
        using var graph = new Graph();
        if (f.ProxEach(graph.Constant(x), graph.Constant(steps)) is var (point, slope))
        {
            var expected = new NdArray(Small, [.. steps.ToArray().Select((step, k) => f.Prox(x, step)[k])]);
            Contract.AssertClose(graph.Evaluate(point), expected, 1e-11, what);
            Contract.AssertClose(graph.Evaluate(slope.Times(graph.Constant(steps))), x - expected, 1e-11, what);
        }
    }

    /// <summary>A function, its value at a point p with a subgradient s, and its prox.</summary>
    private sealed record Nest(
        ConvexFunction F, Func<NdArray, NdArray, double> Value, Func<NdArray, double, NdArray> Prox)
    {
        public Nest Under(int rule, NdArray c, double a) => rule switch
        {
            0 or 1 => new(F.Conjugate(), (p, s) => p.Dot(s) - Value(s, p), (x, g) => x - (g * Prox(1 / g * x, 1 / g))),
            2 => new(F.Translated(c), (p, s) => Value(p - c, s), (x, g) => c + Prox(x - c, g)),
            3 => new(F.Dilated(-a), (p, s) => Value(-a * p, -1 / a * s), (x, g) => -1 / a * Prox(-a * x, a * a * g)),
            4 => new(a * F, (p, s) => a * Value(p, 1 / a * s), (x, g) => Prox(x, a * g)),
            5 => new(F.PlusLinear(c), (p, s) => Value(p, s - c) + c.Dot(p), (x, g) => Prox(x - (g * c), g)),
            6 => new(
                F.Envelope(a),
                (p, s) => Value(p - (1 / a * s), s) + (s.Dot(s) / (2 * a)),
                (x, g) => x + (g / (g + (1 / a)) * (Prox(x, g + (1 / a)) - x))),
            _ => Composed(new CosineTransform(Small)),
        };

        private Nest Composed(LinearOperator m) => new(
            new TightComposition(F, m),
            (p, s) => Value(m.Apply(p), m.Apply(s)),
            (x, g) => m.Adjoint(Prox(m.Apply(x), g)));
    }
}
