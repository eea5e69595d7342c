using ProxRepro.Engine.Kernels;

namespace ProxRepro.Tests;

/// <summary>Long work within one iteration: it is avoided where it can be, and stopped when it must be.</summary>
public class InnerSolveTests
{
    private static readonly Shape Ten = new(10);

    [Test]
    public void AFunctionWithOnlyAGradientIsUsedThroughIt([Values] bool asF, [Values] bool isScaled)
    {
        var loss = new SoftPlus(0.25);
        var (g, ridge) = (isScaled ? 3 * loss : loss, new SquaredError(Arrays.Random(Ten, 1), 0.1));
        var result = Solver.Solve(asF
            ? new Problem(Ten, g).Add(ridge)
            : new Problem(Ten, ridge).Add(g, new MatrixOperator(Arrays.Random(new Shape(30, 10), 2))));
        Assert.That(result.Converged);
        Assert.That(result.Method, Does.Contain("by its gradient, as it has no prox of its own"));
        Assert.That(loss.Gradients, Is.LessThan((2 * result.Iterations) + 10));
    }

    /// <summary>With this Lipschitz constant, one prox would take some 1e16 gradients.</summary>
    [Test]
    public void AnEndlessInnerSolveIsStopped([Values(StopReason.Cancelled, StopReason.TimeLimit)] StopReason reason)
    {
        var start = Arrays.Random(Ten, 1);
        var result = Solver.Solve(
            new Problem(Ten, new SoftPlus(1e30)),
            new()
            {
                Algorithm = Algorithm.ProximalPoint,
                Steps = new() { Gamma = 1 },
                Start = start,
                TimeLimit = reason == StopReason.TimeLimit ? TimeSpan.FromMilliseconds(1) : null,
            },
            new CancellationToken(reason == StopReason.Cancelled));
        Assert.That((result.StopReason, result.Iterations), Is.EqualTo((reason, 0)));
        Arrays.AssertClose(result.Solution, start, 0);
    }

    [Test]
    public void AFactorisationAndConjugateGradientsAreStopped([Values] bool hasMatrix)
    {
        var y = Arrays.Random(new Shape(30, 30), 1, 0, 1);
        var squares = new LeastSquares((1, hasMatrix ? new SpaceVaryingBlur(y) : new ImageGradient(y.Shape), null));
        using var interruption = new Interruption(null, new CancellationToken(true));
        Assert.That(
            () =>
            {
                // The first calls fall within the grace that short work is given.
                for (int call = 0; call < 10_000; call++)
                {
                    squares.Prox(y);
                }
            },
            Throws.InstanceOf<OperationCanceledException>());
    }

    private sealed class SoftPlus(double lipschitz) : CustomFunction(lipschitz: lipschitz)
    {
        public long Gradients { get; private set; }

        protected override double ComputeValue(ReadOnlySpan<double> x, Shape shape) =>
            x.ToArray().Sum(t => Math.Log(1 + Math.Exp(t)));

        protected override void ComputeGradient(ReadOnlySpan<double> x, Shape shape, Span<double> result)
        {
            Gradients++;
            for (int k = 0; k < x.Length; k++)
            {
                result[k] = 1 / (1 + Math.Exp(-x[k]));
            }
        }
    }
}
