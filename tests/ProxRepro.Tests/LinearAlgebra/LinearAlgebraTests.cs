using MathNet.Numerics.LinearAlgebra;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro.Tests;

public class LinearAlgebraTests
{
    /// <summary>Stencils, scattered entries, dense blocks, and empty rows and columns.</summary>
    private static IEnumerable<TestCaseData> Matrices()
    {
        yield return new TestCaseData(new SpaceVaryingBlur(Arrays.Random(new Shape(19, 17), 1, 0, 1)).ToMatrix());
        foreach (var (rows, columns, count) in new[] { (1, 1, 1), (5, 90, 40), (150, 70, 9000), (200, 210, 500) })
        {
            var random = new Random(count);
            yield return new TestCaseData(SparseMatrix.FromEntries(rows, columns, Enumerable.Range(0, count)
                .Select(_ => (random.Next(rows), random.Next(columns), random.NextDouble() - 0.5))));
        }
    }

    [TestCaseSource(nameof(Matrices))]
    public void ProductsAndNormsMatchDenseAlgebra(object matrix)
    {
        var (op, dense) = Both((SparseMatrix)matrix);
        NdArray x = Arrays.Random(op.InputShape, 2), y = Arrays.Random(op.OutputShape, 3);
        Arrays.AssertClose(op.Apply(x), Array(dense * Column(x)), 1e-14);
        Arrays.AssertClose(op.Adjoint(y), Array(dense.TransposeThisAndMultiply(Column(y))), 1e-14);
        Assert.That(op.Norm / dense.L2Norm(), Is.InRange(1, 1 + 1e-9));
    }

    [TestCaseSource(nameof(Matrices))]
    public void CholeskyAndConjugateGradientsMatchADenseSolve(object matrix)
    {
        var (op, dense) = Both((SparseMatrix)matrix);
        using var graph = new Graph();
        using var iterative = new IterativeSolver(op.InputShape, x => 3 * op.Adjoint(op.Apply(x)), graph);
        IShiftedSolver[] solvers = [CholeskySolver.TryCreate([(3, op)])!, iterative];
        foreach (double gamma in new[] { 0.01, 50, 50, 1 })
        {
            var b = Arrays.Random(op.InputShape, (int)gamma);
            var system = Matrix<double>.Build.DenseIdentity(b.Length)
                + (3 * gamma * dense.TransposeThisAndMultiply(dense));
            var expected = Array(system.Cholesky().Solve(Column(b)));
            System.Array.ForEach(solvers, solver =>
                Arrays.AssertClose(graph.Evaluate(solver.Solve(graph.Constant(b), gamma)), expected, 1e-10));
        }
    }

    [Test]
    public void OrderingKeepsTheFactorOfAGridFarBelowItsBand()
    {
        const int Side = 60;
        var laplacian = SparseMatrix.FromEntries(Side * Side, Side * Side, Enumerable.Range(0, Side * Side)
            .SelectMany(k => new[] { k - Side, k % Side > 0 ? k - 1 : -1 }.Where(j => j >= 0)
                .SelectMany(j => new[] { (k, j, 1.0), (j, k, 1.0) })));
        Assert.That(MinimumDegree.Order([laplacian], Side * Side * Side / 3), Is.Not.Null);
        Assert.That(MinimumDegree.Order([laplacian], Side * Side), Is.Null);
    }

    private static (SparseOperator, Matrix<double>) Both(SparseMatrix matrix)
    {
        var dense = Matrix<double>.Build.Dense(matrix.RowCount, matrix.ColumnCount);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int k = 0; k < matrix.ColumnsOf(row).Length; k++)
            {
                dense[row, matrix.ColumnsOf(row)[k]] += matrix.ValuesOf(row)[k];
            }
        }

        return (new SparseOperator(new Shape(matrix.ColumnCount), new Shape(matrix.RowCount), matrix), dense);
    }

    private static Vector<double> Column(NdArray x) => Vector<double>.Build.Dense(x.ToArray());

    private static NdArray Array(Vector<double> x) => NdArray.Vector(x.ToArray());
}
