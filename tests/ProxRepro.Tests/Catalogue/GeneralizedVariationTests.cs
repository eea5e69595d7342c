using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

internal sealed class GeneralizedVariationTests
{
    [Test]
    public void ARampCostsNothing()
    {
        var ramp = Tabulate(new(2, 6, 7), (p, i, j) => (3 * i) - (p * j));
        var problem = new Problem(ramp.Shape).Add(new SquaredError(ramp));
        Arrays.AssertClose(Solve(GeneralizedVariation.AddTo(problem, 10), ramp.Shape), ramp, 1e-6);
    }

    /// <summary>On a line, a dear jump forces w = Dx, which leaves the ℓ1 norm of the second differences.</summary>
    [Test]
    public void WithDearJumpsItIsTrendFiltering()
    {
        var y = Arrays.Random(new(1, 12), 1);
        var problem = new Problem(y.Shape, new Box(-0.3, 1)).Add(new SquaredError(y));
        var second = Convolution.Valid(NdArray.Vector(1, -2, 1), y.Shape);
        Arrays.AssertClose(
            Solve(GeneralizedVariation.AddTo(problem, 100, 0.3), y.Shape),
            Solve(problem.Add(Penalty.L1(0.3), second), y.Shape),
            1e-6);
    }

    private static NdArray Solve(Problem problem, Shape image) =>
        new(image, Reference.Solve(problem, new() { Tolerance = 1e-9 }).Solution.AsSpan()[..image.Length]);
}
