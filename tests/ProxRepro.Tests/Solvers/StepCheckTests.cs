using static ProxRepro.Tests.SampleProblems;

namespace ProxRepro.Tests;

public class StepCheckTests
{
    private static readonly (Algorithm Algorithm, Steps Steps, string Message)[] Unsafe =
    [
        (Algorithm.ForwardBackward, new() { Gamma = 2.001 }, "Gamma is 2.001, but must lie in (0, 2)"),
        (Algorithm.ForwardBackward, new() { Gamma = new(n => n < 2 ? 1 : 3) }, "3 in iteration 2"),
        (Algorithm.InertialForwardBackward, new() { Gamma = 1.001 }, "(0, 1]"),
        (Algorithm.InertialForwardBackward, new() { Alpha = 2 }, "(2, ∞)"),
        (Algorithm.ForwardBackwardForward, new() { Gamma = 0.501 }, "(0, 0.5)"),
        (Algorithm.PrimalDual, new() { Tau = 0.7, Sigma = [0.7] },
            "is 1.05 and must be below 1: keep Tau in (0, 0.603571)"),
        (Algorithm.PrimalDual, new() { Tau = new(n => 0.5 / (n + 1)) }, "must not fall below its last value 0.5"),
        (Algorithm.Projective, new() { Mu = [5, 1] }, "Mu[2] is 1, but must lie in (0, 1)"),
        (Algorithm.Projective, new() { Lambda = 2 }, "(0, 2)"),
        (Algorithm.DouglasRachford, new() { Lambda = 2 }, "(0, 2)"),
        (Algorithm.DouglasRachford, new() { Gamma = new(n => n + 1) }, "must be a constant"),
    ];

    private static readonly (Algorithm Algorithm, Steps Steps, string Message)[] Meaningless =
    [
        (Algorithm.ForwardBackward, new() { Gamma = 0 }, "above 0"),
        (Algorithm.Projective, new() { Gamma = double.NaN }, "above 0"),
        (Algorithm.PrimalDual, new() { Gamma = 1 }, "PrimalDual has no step Gamma. It takes Tau, Sigma."),
        (Algorithm.PrimalDual, new() { Sigma = [0.1, 0.1] }, "Sigma has 2 values"),
        (Algorithm.Auto, new() { Tau = 1 }, "name an algorithm"),
    ];

    [TestCaseSource(nameof(Unsafe))]
    public void StepsOutsideTheConditionNeedTheOverride((Algorithm Algorithm, Steps Steps, string Message) example)
    {
        var options = Options(example.Algorithm, example.Steps);
        Assert.That(
            () => Solver.Solve(Sparse(), options),
            Throws.ArgumentException.With.Message.Contains(example.Message).And.Message.Contains("AllowUnsafeSteps"));
        Assert.That(Solver.Solve(Sparse(), options with { AllowUnsafeSteps = true }).Iterations, Is.EqualTo(5));
    }

    [TestCaseSource(nameof(Meaningless))]
    public void MeaninglessStepsAreRefusedEvenWithTheOverride(
        (Algorithm Algorithm, Steps Steps, string Message) example) =>
        Assert.That(
            () => Solver.Solve(Sparse(), Options(example.Algorithm, example.Steps) with { AllowUnsafeSteps = true }),
            Throws.ArgumentException.With.Message.Contains(example.Message));

    [Test]
    public void TheConditionUsesTheTrueNormOfTheGradientAndBetaUsesEight()
    {
        var problem = new Problem(new Shape(96, 96)).Add(Penalty.MixedNorm(), new ImageGradient(new Shape(96, 96)));
        double beta = problem.Beta(Activation.Proximal);
        Assert.That(beta, Is.EqualTo(Math.Sqrt(8)));
        var steps = new Steps { Tau = 1 / beta, Sigma = [1 / beta] };
        Assert.That(() => Solver.Solve(problem, Options(Algorithm.PrimalDual, steps)), Throws.Nothing);
    }

    [TestCase(Algorithm.ForwardBackward, "term 4")]
    [TestCase(Algorithm.DouglasRachford, "term 3")]
    [TestCase(Algorithm.ProximalPoint, "term 3")]
    public void AnAlgorithmThatDoesNotFitNamesTheTerm(Algorithm algorithm, string term) => Assert.That(
        () => Solver.Solve(Mixed(), new() { Algorithm = algorithm }),
        Throws.ArgumentException.With.Message.Contains(term).And.Message.Contains("Use Auto"));

    [Test]
    public void ABadTermIsNamedWhenItIsAdded()
    {
        Assert.That(
            () => Sparse().Add(Penalty.L1(), activation: Activation.Gradient, name: "sparsity"),
            Throws.ArgumentException.With.Message.Contains("term 3 (sparsity)").And.Message.Contains("not smooth"));
        Assert.That(
            () => Sparse().Add(new SquaredError(NdArray.Vector(1, 2)), name: "data"),
            Throws.ArgumentException.With.Message.Contains("term 3 (data)").And.Message.Contains("9×12"));
    }

    private static SolverOptions Options(Algorithm algorithm, Steps steps) => new()
    {
        Algorithm = algorithm,
        Activation = algorithm == Algorithm.DouglasRachford ? Activation.Proximal : Activation.Gradient,
        Steps = steps,
        Tolerance = 0,
        MaxIterations = 5,
    };
}
