using static ProxRepro.Tests.SampleProblems;

namespace ProxRepro.Tests;

public class ResumingTests
{
    private static readonly NdArray Noisy = TvScenes.Noisy(TvScenes.Blocks(48, 3), 20);

    [Test]
    public void AConvergedResultStaysConverged([Values] Algorithm algorithm, [Values(9, 40)] int size)
    {
        var problem = algorithm == Algorithm.ProximalPoint
            ? new Problem(new Shape(size, size), Penalty.L1().Translated(Arrays.Random(new Shape(size, size), 1)))
            : ForAnyProblem.Contains(algorithm) ? Mixed(size, size) : Sparse(size, size);
        var options = new SolverOptions { Algorithm = algorithm };
        var first = Solver.Solve(problem, options);
        var again = Solver.Solve(problem, options with { Resume = first });
        Assert.That(first.Converged && again.Converged);
        Assert.That(again.Iterations, Is.LessThanOrEqualTo(20));
        Arrays.AssertClose(again.Solution, first.Solution, 1e-4);
    }

    [Test]
    public void DualsPassFromOneAlgorithmToAnother()
    {
        var first = Reference.Solve(Mixed(), new() { Tolerance = 1e-9 });
        var next = Solver.Solve(Mixed(), new() { Algorithm = Algorithm.PrimalDual, Resume = first });
        Assert.That(next.Converged && next.Iterations <= 20);
    }

    [Test]
    public void APathOfWeightsIsShorterThanItsColdSolvesAndAsAccurate()
    {
        var (cold, warm, last) = (0, 0, (SolverResult?)null);
        for (int k = 0; k < 10; k++)
        {
            var problem = TvScenes.Denoising(Noisy, 10 + k);
            (var alone, last) = (Reference.Solve(problem), Solver.Solve(problem, new() { Resume = last }));
            (cold, warm) = (cold + alone.Iterations, warm + last.Iterations);
            Assert.That(last.Converged);
            Assert.That(TvScenes.Decibels(last.Solution.AsSpan(), alone.Solution), Is.LessThan(-72));
        }

        Assert.That(warm, Is.LessThan(0.7 * cold));
    }

    [Test]
    public void OtherDataAreNotTakenAsSolved()
    {
        var changed = Noisy.Clone();
        changed[20, 20] += 100;
        var problem = TvScenes.Denoising(changed, 15);
        var result = Solver.Solve(problem, new() { Resume = Reference.Solve(TvScenes.Denoising(Noisy, 15)) });
        Assert.That(result.Converged);
        Assert.That(result.Solution[20, 20], Is.EqualTo(Reference.Solve(problem).Solution[20, 20]).Within(0.1));
    }

    [Test]
    public void AResultOfAnotherFormIsRefused()
    {
        var result = Solver.Solve(Sparse());
        Assert.That(
            () => Solver.Solve(Mixed(), new() { Resume = result }),
            Throws.ArgumentException.With.Message.Contains("start from the result's Solution"));
        Assert.That(
            () => Solver.Solve(Sparse(), new() { Resume = result, Start = result.Solution }), Throws.ArgumentException);
    }

    [Test]
    public void TheHistoryHasTheObjectiveOfEachTestedIterate()
    {
        var (problem, values) = (Sparse(), new List<double>());
        var result = Solver.Solve(problem, new()
        {
            Algorithm = Algorithm.ForwardBackward,
            Tolerance = 0,
            MaxIterations = 7,
            HistoryInterval = 2,
            Observer = (_, _, x) =>
            {
                values.Add(problem.Value(new NdArray(problem.Shape, x)));
                return true;
            },
        });
        Assert.That(string.Join(" ", result.History.Select(entry => entry.Iteration)), Is.EqualTo("0 2 4 6 7"));
        Assert.That(result.History.Select(entry => entry.Seconds), Is.Ordered);
        Assert.That(result.History[^1].Residual, Is.EqualTo(result.Residual));

        // A test looks at the point that the next iteration finds.
        Assert.That(result.History[1].Objective, Is.EqualTo(values[3]).Within(1e-12));
    }
}
