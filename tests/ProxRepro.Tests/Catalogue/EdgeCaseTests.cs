using ProxRepro.Engine.Transforms;
using static ProxRepro.Tests.Catalogue.Contract;

namespace ProxRepro.Tests.Catalogue;

internal sealed class EdgeCaseTests
{
    private static readonly Shape Pair = new(2);

    private static IEnumerable<Algorithm> SplittingAlgorithms =>
        Enum.GetValues<Algorithm>().Except([Algorithm.ProximalPoint]);

    private static IEnumerable<TestCaseData> Mistakes()
    {
        var square = NdArray.FromRows([1, 2], [2, 4]);
        (string Message, Func<object> Create)[] mistakes =
        [
            ("at least 2×2", () => Convolution.Valid(square, new(1, 7))),
            ("does not lie in", () => Sampling.Crop(new(4, 4), 2, 2, 3, 1)),
            ("which goes into", () => new Identity(Pair) * new Identity(new(3))),
            ("stacked", () => new StackedOperator(new Identity(Pair), new Identity(new(3)))),
            ("The mask has shape", () => Diagonal.Mask(square, new(3, 3))),
            ("db11", () => new WaveletTransform(Pair, 11)),
            ("contradicts", () => new AffineSet(square, NdArray.Vector(1e-9, 3e-9))),
            ("is empty", () => new Box(NdArray.Vector(0, 2), NdArray.Vector(1, 1))),
            ("smallest count", () => new KullbackLeibler(NdArray.Vector(1, -1))),
            ("MM* = θ Id", () => new TightComposition(Penalty.L1(), new ImageGradient(Pair))),
            ("affine", () => LeastSquares.OfSubspaces((1, new Identity(Pair), null, new Ball(1)))),
            ("not even", () => Penalty.Hinge().OfDistanceTo(new Ball(1))),
            ("takes 2 functions", () => new SeparableSum(new ProductSpace(Pair, Pair), Penalty.L1())),
            ("above 0", () => -1 * Penalty.L1()),
            ("not smooth", () => new MaxNorm().Gradient(square)),
            ("term 1 (sparsity)", () => new Problem(Pair).Add(Penalty.L1(), null, Activation.Gradient, "sparsity")),
            ("term 1 (data)", () => new Problem(Pair).Add(new KullbackLeibler(square), name: "data")),
        ];
        return mistakes.Select(mistake =>
            new TestCaseData(mistake.Message, mistake.Create).SetArgDisplayNames(mistake.Message));
    }

    [TestCaseSource(nameof(Mistakes))]
    public void AMistakeIsNamed(string message, Func<object> create) =>
        Assert.That(create, Throws.ArgumentException.With.Message.Contains(message));

    [Test]
    public void AnImpulseShowsTheCentreOfAnEvenKernel()
    {
        var blur = new Convolution(NdArray.FromRows([1, 2, 3, 4], [5, 6, 7, 8]), new(3, 5));
        var expected = NdArray.FromRows([1, 2, 3, 4, 0], [5, 6, 7, 8, 0], [0, 0, 0, 0, 0]);
        AssertClose(blur.Apply(new NdArray(new(3, 5)) { [1, 2] = 1 }), expected, 1e-13);
    }

    [Test]
    public void ANilpotentMatrixHasNorm1() =>
        Assert.That(new MatrixOperator(NdArray.FromRows([0, 1], [0, 0])).Norm, Is.InRange(1, 1 + 1e-10));

    [Test]
    public void APointInsideABallAndItsCentreStayExactlyPut()
    {
        var center = NdArray.Vector(0.1, -0.7);
        foreach (var x in new[] { center, NdArray.Vector(1e-3, 0.3) })
        {
            AssertClose(new Ball(2, center).Project(x), x, 0);
            AssertClose(new L1Ball(2).Project(x), x, 0);
        }
    }

    [Test]
    public void AnIndicatorIsZeroAtTheProjectionOfADistantPoint()
    {
        var far = 1e12 * new Draw(new(9)).Data();
        foreach (var set in new ConvexSet[] { new Ball(1e-3), new L1Ball(1e-3), new Simplex(1e-3) })
        {
            Assert.That(new Indicator(set).Value(set.Project(far)), Is.Zero, $"{set}");
        }
    }

    [Test]
    public void AConjugateAtZeroIsMinusTheInfimum()
    {
        var (zero, c) = (new NdArray(Pair), NdArray.Vector(3, -4));
        Assert.That(Penalty.ElasticNet(0, 1).PlusLinear(c).Conjugate().Value(zero), Is.EqualTo(12.5).Within(1e-12));
        Assert.That(new LinearFunction(c).Conjugate().Value(zero), Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void DaubechiesFiltersAreOrthonormalWithVanishingMoments([Range(1, 10)] int moments)
    {
        double[] h = Daubechies.LowPass(moments);
        for (int m = 0; m < moments; m++)
        {
            double overlap = Naive.Sum(h.Length - (2 * m), k => h[k] * h[k + (2 * m)]);
            double moment = Naive.Sum(h.Length, k => Math.Pow(-1, k) * Math.Pow(k / 10.0, m) * h[k]);
            Assert.That(overlap, Is.EqualTo(m == 0 ? 1 : 0).Within(1e-14));
            Assert.That(moment, Is.Zero.Within(1e-13));
        }
    }

    [Test]
    public void AFlatImageHasNoWaveletDetails()
    {
        var wavelet = new WaveletTransform(new(2, 16, 24), 3, 2);
        var coefficients = wavelet.Apply(NdArray.Filled(wavelet.InputShape, 1));
        AssertClose(coefficients, wavelet.DetailMask().Map(detail => 4 * (1 - detail)), 1e-12);
    }

    [Test]
    public void WaveletsAreTheSameOnAnyNumberOfThreads()
    {
        var y = new Draw(new(331, 320)).Data();
        var problem = new Problem(y.Shape).Add(new SquaredError(y)).Add(Penalty.L1(), new WaveletTransform(y.Shape));
        var options = new SolverOptions { Algorithm = Algorithm.PrimalDual, MaxIterations = 3, Threads = 1 };
        var alone = Solver.Solve(problem, options).Solution;
        AssertClose(Solver.Solve(problem, options with { Threads = 3 }).Solution, alone, 0);
    }

    [TestCaseSource(nameof(SplittingAlgorithms))]
    public void EveryAlgorithmHasStepsForALinearTerm(Algorithm algorithm)
    {
        var problem = new Problem(Pair, new Ball(1)).Add(new LinearFunction(NdArray.Vector(3, -4)));
        var result = Solver.Solve(problem, new() { Algorithm = algorithm, Tolerance = 1e-9 });
        AssertClose(result.Solution, NdArray.Vector(-0.6, 0.8), 1e-7, result.Method);
    }

    [Test]
    public void PartsThatAreOrdinaryCodeAllocateNothingPerIteration()
    {
        FftwTests.RequireFftw(); // The managed DCT allocates.
        var (shape, allocated) = (new Shape(12, 10), new long[31]);
        var stack = new StackedOperator(new WaveletTransform(shape), new CosineTransform(shape));
        var problem = new Problem(shape, new Simplex())
            .Add(new MaxNorm(), stack)
            .Add(new KullbackLeibler(NdArray.Filled(new(6, 5), 1)), Sampling.Subsample(shape, 2, 2));
        Solver.Solve(problem, new()
        {
            Algorithm = Algorithm.PrimalDual,
            Tolerance = 0,
            MaxIterations = 30,
            Observer = (n, _, _) => (allocated[n] = GC.GetAllocatedBytesForCurrentThread()) > 0,
        });
        Assert.That(allocated[29] - allocated[12], Is.Zero);
    }
}
