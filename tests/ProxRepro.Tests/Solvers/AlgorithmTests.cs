using ProxRepro.Solvers;
using static ProxRepro.Tests.SampleProblems;

namespace ProxRepro.Tests;

public class AlgorithmTests
{
    private static readonly SolverOptions Accurate = new() { Tolerance = 1e-9, MaxIterations = 100_000 };

    [Test]
    public void PrimalDualAlgorithmsAgreeUnderEveryActivation(
        [ValueSource(typeof(SampleProblems), nameof(ForAnyProblem))] Algorithm algorithm,
        [Values] Activation activation) =>
        AssertSolves(Mixed(), Accurate with { Algorithm = algorithm, Activation = activation });

    [Test]
    public void TwoFunctionAlgorithmsAgree(
        [ValueSource(typeof(SampleProblems), nameof(ForTwoFunctions))] Algorithm algorithm) =>
        AssertSolves(Sparse(), Accurate with { Algorithm = algorithm });

    [Test]
    public void SeveralSquaresFoldIntoOneProx(
        [Values(Algorithm.ProximalPoint, Algorithm.DouglasRachford)] Algorithm algorithm)
    {
        var y = Arrays.Random(new Shape(6, 7), 1, 0, 1);
        var problem = new Problem(y.Shape)
            .Add(new SquaredError(y), new SpaceVaryingBlur(y))
            .Add(new SquaredError(null, 0.3), new ImageGradient(y.Shape));
        AssertSolves(problem, Accurate with { Algorithm = algorithm });
    }

    [Test]
    public void AStartAtTheSolutionStaysThere([Values] Algorithm algorithm, [Values(0, 3.5)] double level)
    {
        var y = NdArray.Filled(new Shape(4, 5), level);
        var problem = new Problem(y.Shape)
            .Add(new SquaredError(y), new Convolution(NdArray.Vector(0.25, 0.75), y.Shape));
        var options = new SolverOptions { Algorithm = algorithm, Start = y };
        Assert.That(Solver.Solve(problem, options), Has.Property("Converged").True.And.Property("Iterations").Zero);
        Arrays.AssertClose(
            Solver.Solve(problem, options with { Tolerance = 0, MaxIterations = 200 }).Solution, y, 1e-12);
    }

    [Test]
    public void AFeasiblePointSolvesAProblemOfHardConstraintsAtOnce(
        [ValueSource(typeof(SampleProblems), nameof(ForAnyProblem))] Algorithm algorithm)
    {
        NdArray x = Arrays.Random(new Shape(9), 1), normal = Arrays.Random(x.Shape, 2);
        var problem = new Problem(x.Shape, new Hyperplane(x.Sum() * (1 + 1e-15)))
            .Add(new Indicator(new Hyperplane(x.Dot(normal) * (1 - 1e-15), normal)));
        var result = Solver.Solve(problem, new() { Algorithm = algorithm, Start = x });
        Assert.That((result.Converged, result.Iterations), Is.EqualTo((true, 0)));
    }

    [Test]
    public void AVaryingStepIsUsedInItsOwnIteration()
    {
        // x ← x − γ_n·2(x − 1) multiplies the error by 1 − 2γ_n.
        var problem = new Problem(new Shape(1)).Add(new SquaredError(NdArray.Vector(1)));
        var steps = new Steps { Gamma = new Schedule(n => 0.1 * (n + 1)) };
        var result = Solver.Solve(
            problem, new() { Algorithm = Algorithm.ForwardBackward, Steps = steps, MaxIterations = 3 });
        Assert.That(result.Solution[0], Is.EqualTo(1 - (0.8 * 0.6 * 0.4)).Within(1e-15));
    }

    [Test]
    public void VaryingStepsReachTheSameSolutionThroughAFactorisation()
    {
        var rising = new Schedule(n => 0.25 - (0.2 / (1 + Math.Min(n, 20))));
        var steps = new Steps { Tau = rising, Sigma = [rising] };
        AssertSolves(Mixed(),
            Accurate with { Algorithm = Algorithm.PrimalDual, Activation = Activation.Proximal, Steps = steps });
    }

    [Test]
    public void EveryPointOfAStepSpaceIsAdmissible(
        [Values(Activation.Gradient, Activation.Proximal)] Activation activation)
    {
        Algorithm[] two = activation == Activation.Gradient ? ForTwoFunctions[..2] : ForTwoFunctions[2..];
        foreach (var algorithm in ForAnyProblem[..^1].Concat(two))
        {
            var problem = two.Contains(algorithm) ? Sparse() : Mixed();
            var space = StepSpace.For(problem, algorithm, activation);
            for (int seed = 0; seed < 10; seed++)
            {
                var steps = space.At(Arrays.Random(new Shape(space.Dimension), seed, -30, 30).ToArray());
                var options = new SolverOptions { Algorithm = algorithm, Activation = activation, Steps = steps };
                Assert.That(() => Solver.Solve(problem, options with { MaxIterations = 1 }), Throws.Nothing);
            }
        }
    }

    /// <summary>
    /// Checks the optimality conditions on the result itself: v_k ∈ ∂g_k(L_k x) and −Σ L_k*v_k ∈ ∂f(x).
    /// </summary>
    private static void AssertSolves(Problem problem, SolverOptions options)
    {
        var result = Solver.Solve(problem, options);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        var (x, pushed) = (result.Solution, result.Solution);
        foreach (var (term, v) in problem.Terms.Zip(result.Duals))
        {
            var image = term.Operator.Apply(x);
            Arrays.AssertClose(term.Function.Prox(image + v), image, 1e-6, term.Name);
            pushed -= term.Operator.Adjoint(v);
        }

        Arrays.AssertClose(problem.Function?.Prox(pushed) ?? pushed, x, 1e-6);
        Arrays.AssertClose(x, Reference.Solve(problem, Accurate).Solution, 1e-6);
        Assert.That(result.Objective, Is.EqualTo(problem.Value(x)).Within(1e-10).Percent);
    }
}
