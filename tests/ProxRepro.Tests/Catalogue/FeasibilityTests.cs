using static ProxRepro.Tests.Catalogue.Contract;

namespace ProxRepro.Tests.Catalogue;

internal sealed class FeasibilityTests
{
    private static readonly Shape Plane = new(2);
    private static readonly Constraint Left = new(new Ball(1)), Right = new(new Ball(1, NdArray.Vector(6, 0)));

    private static IEnumerable<Profile?> Penalties =>
        [null, Profile.Absolute, Profile.HalfSquare, Profile.Huber(0.5), Profile.Log(2)];

    [TestCaseSource(nameof(Penalties))]
    public void ConsistentConstraintsAreAllMet(Profile? penalty)
    {
        Constraint[] constraints =
        [
            new(new Ball(2, NdArray.Vector(3, 3))) { Penalty = penalty },
            new(new Box(7, 8), new MatrixOperator(NdArray.Vector(2, 1))) { Penalty = penalty },
        ];
        Assert.That(Distances(Solve(Feasibility.Relax(Plane, constraints))), Is.All.LessThan(1e-8));
    }

    [Test]
    public void LeastSquaresSharesAConflictByWeight()
    {
        var result = Solve(Feasibility.Relax(Plane, [Left with { Weight = 3 }, Right, new(new Box(-9, 9))]));
        AssertClose(NdArray.Vector(Distances(result)), NdArray.Vector(1, 3, 0), 1e-8);
    }

    [Test]
    public void AHardConstraintGivesNoGround()
    {
        var edge = NdArray.Vector(1, 0);
        AssertClose(Solve(Feasibility.Relax(Plane, [Left with { Penalty = null }, Right])).Solution, edge, 1e-8);
        AssertClose(Solve(Feasibility.Relax(Plane, [Right], within: Left.Set)).Solution, edge, 1e-8);
    }

    /// <summary>x and z lie in unit discs, and x + 2z should be (6, 8): it gets 3 of the 10 units there.</summary>
    [Test]
    public void SeveralUnknownsAreCoupledByOperators()
    {
        var space = new ProductSpace(Plane, Plane);
        var coupling = new Constraint(new Singleton(NdArray.Vector(6, 8)), space.Parts[0] + (2 * space.Parts[1]));
        var result = Solve(Feasibility.Relax(space.Shape, [coupling], new ProductSet(space, Left.Set, Left.Set)));
        Assert.That(Distances(result)[0], Is.EqualTo(7).Within(1e-8));
        Array.ForEach(space.Split(result.Solution), part => AssertClose(part, NdArray.Vector(0.6, 0.8), 1e-8));
    }

    [Test]
    public void VolumesAreCoupledByConvolutionsBesideAnImage()
    {
        var volume = new Shape(4, 8, 8);
        var space = new ProductSpace(volume, volume, new Shape(8, 8));
        Convolution Mean(int side) => new(NdArray.Filled(new Shape(3, side, side), 1.0 / (3 * side * side)), volume);
        var sum = (Mean(3) * space.Parts[0]) + (Mean(5) * space.Parts[1]);
        var ones = NdArray.Filled(volume, 1);

        var result = Solve(Feasibility.Relax(space.Shape, [new Constraint(new Singleton(ones), sum)]));
        AssertClose(sum.Apply(result.Solution), ones, 1e-6);
    }

    private static double[] Distances(SolverResult result) => [.. result.Terms.Select(term => term.Distance!.Value)];

    private static SolverResult Solve(Problem problem) => Reference.Solve(problem, new() { Tolerance = 1e-10 });
}
