namespace ProxRepro.Tests;

/// <summary>When a large problem stops, in both precisions.</summary>
public class SettlingTests
{
    private static readonly NdArray Scene = TvScenes.Blocks(48, 2);

    [Test]
    public void AnImageStopsSoonAfterItHasSettled(
        [ValueSource(typeof(TvScenes), nameof(TvScenes.Kinds))] string kind, [Values] Precision precision)
    {
        var problem = TvScenes.Of(kind, Scene);
        var limit = Reference.Solve(problem, new() { Tolerance = 1e-9, MaxIterations = 3000 }).Solution;
        var needed = Solver.Solve(
            problem, new() { Tolerance = 0, Observer = (_, _, x) => TvScenes.Decibels(x, limit) > -80 });
        Assert.That(needed.StopReason, Is.EqualTo(StopReason.StoppedByObserver));
        var result = Solver.Solve(problem, new() { Precision = precision });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That(TvScenes.Decibels(result.Solution.AsSpan(), limit), Is.LessThan(-75));

        // The estimate is more cautious with missing pixels, which can converge more slowly than the rest.
        Assert.That(result.Iterations, Is.LessThanOrEqualTo((kind == "inpainting" ? 4 : 3) * needed.Iterations));
        Assert.That(result.Method.Contains("single precision"), Is.EqualTo(precision == Precision.Single));
    }

    [Test]
    public void AGivenToleranceIsMetEvenIfItIsTheDefault()
    {
        var problem = TvScenes.Of("denoising", Scene);
        var strict = Solver.Solve(problem, new() { Tolerance = new SolverOptions().Tolerance });
        Assert.That(strict.Converged && strict.Residual <= 1e-6);
        Assert.That(Reference.Solve(problem).Iterations, Is.LessThan(strict.Iterations / 2));
    }

    [Test]
    public void TenIterationsOfDenoisingComeWithinTwoGreyLevels()
    {
        var problem = TvScenes.Of("denoising", Scene);
        var error = Solver.Solve(problem, new() { MaxIterations = 10 }).Solution - Reference.Solve(problem).Solution;
        Assert.That(error.Norm() / Math.Sqrt(error.Length), Is.LessThan(2));
    }

    [Test]
    public void ASlowAlgorithmIsNotTakenToHaveSettled()
    {
        var problem = new Problem(Scene.Shape).Add(new SquaredError(Scene));
        var start = Scene + NdArray.Filled(Scene.Shape, 1);
        var options = new SolverOptions { Algorithm = Algorithm.ForwardBackward, Start = start, MaxIterations = 500 };
        Assert.That(Solver.Solve(problem, options with { Steps = new() { Gamma = 1e-9 } }).Converged, Is.False);
    }

    [Test]
    public void SinglePrecisionRefusesAToleranceThatItCannotMeet() => Assert.That(
        () => Solver.Solve(TvScenes.Of("denoising", Scene), new() { Precision = Precision.Single, Tolerance = 1e-6 }),
        Throws.ArgumentException.With.Message.Contains("double precision"));

    [Test]
    public void SinglePrecisionDoesNotClaimWhatAnOffsetHasRoundedAway([Values(1e3, 1e6, 1e8)] double offset)
    {
        var (y, shift) = (TvScenes.Noisy(Scene, 20), NdArray.Filled(Scene.Shape, offset));
        var options = new SolverOptions { Precision = Precision.Single, MaxIterations = 500 };
        var result = Solver.Solve(TvScenes.Denoising(y + shift, 15), options);
        var limit = Reference.Solve(TvScenes.Denoising(y, 15)).Solution;
        Assert.That(result.Converged, Is.EqualTo(offset < 1e4));
        Assert.That(!result.Converged || TvScenes.Decibels((result.Solution - shift).AsSpan(), limit) < -75);
    }

    /// <summary>At this size a convolution has no matrix to factor, and a sparse operator has.</summary>
    [Test]
    public void ALargeProblemWithUnequalColumnsIsSolvedInEachOfThem([Values] bool hasMatrix)
    {
        var shape = new Shape(1500);
        var sizes = new NdArray(shape, [.. Arrays.Random(shape, 1, -4, 4).ToArray().Select(e => Math.Pow(10, e))]);
        var x = Arrays.Random(shape, 2, 1, 2);
        var entries = Enumerable.Range(0, 3000).Select(k => (k / 2, (k + 1) / 2 % 1500, 1.0 + (k % 2)));
        LinearOperator filter =
            hasMatrix ? new SparseOperator(shape, shape, entries) : new Convolution(NdArray.Vector(1, 2), shape);
        var result = Solver.Solve(
            new Problem(shape).Add(Penalty.L1().Translated(filter.Apply(x)), filter * new Diagonal(sizes)));
        Assert.That(result.Converged, result.Method);
        Assert.That(result.Method, Does.Contain(hasMatrix ? "Cholesky" : "scaled by column"));
        Assert.That((new Diagonal(sizes).Apply(result.Solution) - x).ToArray(), Is.All.InRange(-1e-3, 1e-3));
    }
}
