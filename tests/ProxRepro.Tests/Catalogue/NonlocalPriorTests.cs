using MathNet.Numerics.LinearAlgebra;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Tests.Catalogue;

internal sealed class NonlocalPriorTests
{
    private const int Size = PatchGroups.Size;

    /// <summary>The contract's case: the definition in dense algebra, on the groups that the function found.</summary>
    public static FunctionCase Case(Draw draw)
    {
        var (pilot, deviation) = (draw.Data(), 0.4 * draw.S);
        var prior = new NonlocalPrior(pilot, deviation);
        var hessian = new Lazy<double[][]>(() => Hessian(prior.Groups, pilot, deviation));
        return new(
            draw.S * draw.S * prior,
            x => draw.S * draw.S * Naive.Sum(x.Length, i => x[i] * hessian.Value[i].Zip(x, (h, t) => h * t).Sum()) / 2);
    }

    [TestCase(41, 70)]
    [TestCase(12, 9)]
    public void GroupsHoldTheNearestPatchesAndCoverThePlane(int rows, int columns)
    {
        var pilot = new Draw(new Shape(rows, columns)).Data();
        var groups = new NonlocalPrior(pilot, 1).Groups;
        var covered = new HashSet<int>();
        for (int g = 0; g < groups.Count; g++)
        {
            int[] members = groups[g].ToArray();
            var (row, column) = Math.DivRem(members[0], groups.Pitch);
            covered.UnionWith(Patch(groups, members[0]));
            double Distance(int start) =>
                Patch(groups, start).Zip(Patch(groups, members[0]), (i, j) => Naive.Square(pilot[i] - pilot[j])).Sum();
            var passedOver = from top in Enumerable.Range(0, rows - groups.PatchRows + 1)
                             from left in Enumerable.Range(0, columns - groups.PatchColumns + 1)
                             where Math.Abs(top - row) < 16 && Math.Abs(left - column) < 16
                             select (top * groups.Pitch) + left;
            Assert.That(members, Is.Unique);
            Assert.That(passedOver.Except(members).Min(Distance), Is.GreaterThan(0.999 * members.Max(Distance)));
        }

        Assert.That(covered, Has.Count.EqualTo(pilot.Length));
    }

    [Test]
    public void SinglePrecisionAgreesWithDoubleAndWithItselfOnAnyNumberOfThreads()
    {
        var draw = new Draw(new Shape(200, 270));
        var pilot = Naive.Tabulate(draw.Shape, (_, i, j) => 1e4 + (i > j ? 1e3 : 0)) + (3 * draw.Data());
        var x = pilot + draw.Data();
        NdArray Product(int threads)
        {
            using var team = new Team(threads);
            var (laplacian, result) = (new GroupLaplacian<float>(), new NdArray(x.Shape));
            var groups = new PatchGroups(pilot.AsSpan(), x.Shape, shift: 0, team);
            laplacian.Fit(groups, pilot.AsSpan(), NdArray.Filled(x.Shape, 1).AsSpan(), result.AsSpan(), team);
            laplacian.Apply(x.AsSpan(), result.AsSpan(), team);
            return result;
        }

        NdArray single = Product(1), exact = new NonlocalPrior(pilot, 1).Gradient(x);
        Contract.AssertClose(Product(3), single, 0);
        Contract.AssertClose(single, exact, 0.01 * exact.Norm());
    }

    [Test]
    public void ASolverAndTheFilterImproveOnANoisyPilot()
    {
        var draw = new Draw(new Shape(48, 48));
        var truth = Naive.Tabulate(draw.Shape, (_, i, j) => ((i + (2 * j)) / 5 % 2) * 4.0);
        NdArray seen = truth + draw.Data(), pilot = truth + (0.5 * (seen - truth));
        var prior = new NonlocalPrior(pilot, 0.4);
        var result = Solver.Solve(new Problem(draw.Shape).Add(new SquaredError(seen, 0.5)).Add(0.3 * prior));
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That((prior.Filter(result.Solution) - truth).Norm(), Is.LessThan(0.7 * (pilot - truth).Norm()));
    }

    private static int[] Patch(PatchGroups groups, int start) =>
    [
        .. from i in Enumerable.Range(start / groups.Pitch, groups.PatchRows)
           from j in Enumerable.Range(start % groups.Pitch, groups.PatchColumns)
           select (i * groups.Columns) + j,
    ];

    private static double[][] Hessian(PatchGroups groups, NdArray pilot, double s)
    {
        int area = groups.PatchRows * groups.PatchColumns, length = pilot.Shape.PlaneLength;
        int[][] lines =
        [
            .. from g in Enumerable.Range(0, groups.Count)
               let patches = groups[g].ToArray().Select(start => Patch(groups, start)).ToArray()
               from o in Enumerable.Range(0, area)
               select patches.Select(patch => patch[o]).ToArray(),
        ];
        double[] u = [.. lines.Select(_ => 1.0)];
        for (int pass = 0; pass < GroupLaplacian<double>.Balancings; pass++)
        {
            double[] cover = new double[length];
            Array.ForEach([.. lines.Index()], line => Array.ForEach(line.Item, i => cover[i] += u[line.Index]));
            u = [.. lines.Zip(u, (line, weight) => weight / line.Average(i => cover[i]))];
        }

        double[][] hessian = [.. Enumerable.Range(0, pilot.Length).Select(_ => new double[pilot.Length])];
        var identity = CreateMatrix.DenseIdentity<double>(Size);
        var centering = identity - (1.0 / Size);
        for (int n = 0; n < pilot.Shape.Planes * groups.Count; n++)
        {
            var (first, start) = (n % groups.Count * area, n / groups.Count * length);
            var v = CreateMatrix.Dense(area, Size, (o, k) => pilot[start + lines[first + o][k]]) * centering;
            var covariance = v.TransposeThisAndMultiply(v) / area;
            double floor = 1 + (GroupLaplacian<double>.Ridge * covariance.Trace() / (s * s));
            double[,] form = (centering * ((s * s * identity) + (covariance / floor)).Inverse() * centering).ToArray();
            for (int i = 0; i < area * Size * Size; i++)
            {
                var (line, k, l) = (first + (i / Size / Size), i / Size % Size, i % Size);
                hessian[start + lines[line][k]][start + lines[line][l]] += u[line] * form[k, l];
            }
        }

        return hessian;
    }
}
