using MathNet.Numerics.LinearAlgebra;
using ProxRepro.Engine.Formulas;

namespace ProxRepro.Tests.Catalogue;

/// <summary>What every operator has to satisfy.</summary>
[TestFixture(false)]
[TestFixture(true)]
internal sealed class OperatorContract(bool managedFft) : Contract(managedFft)
{
    private static readonly Shape[] SmallShapes = [new(1, 7), new(7, 1), new(2, 4, 5), new(5)];

    private static IEnumerable<string> Names => OperatorCases.All.Keys;

    [TestCaseSource(nameof(Names))]
    public void IsItsDefinitionWithTheRightAdjoint(string name) => ForEach(Shapes, (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var (op, apply) = OperatorCases.All[name](draw);
        NdArray x = draw.Data(op.InputShape), y = draw.Data(op.OutputShape), image = apply(x);
        double size = image.Norm() + x.Norm();
        AssertClose(op.Apply(x), image, 1e-13 * size);
        Assert.That(x.Dot(op.Adjoint(y)), Is.EqualTo(image.Dot(y)).Within(1e-13 * size * y.Norm()));
        AssertClose(op.Apply(0 * x), 0 * y, 0);
        AssertWritesAnywhere(x, op.Apply, op.Apply);
        AssertWritesAnywhere(y, op.Adjoint, op.Adjoint);
    });

    [TestCaseSource(nameof(Names))]
    public void PassesTheChecks(string name) => ForEach([new(6, 7)], (shape, seed) =>
        AssertPassed(Check.Operator(OperatorCases.All[name](new Draw(shape, 1e6, seed)).L)));

    /// <summary>Solvers choose their steps and their linear algebra on the strength of these claims.</summary>
    [TestCaseSource(nameof(Names))]
    public void ItsNormAndClaimedStructureAreTrue(string name) => ForEach(SmallShapes, (shape, seed) =>
    {
        var op = OperatorCases.All[name](new Draw(shape, 1, seed)).L;
        var matrix = MatrixOf(op.InputShape, op.Apply);
        var gram = matrix.TransposeThisAndMultiply(matrix);
        double norm = Math.Sqrt(Eigenvalues(gram).Max()), tolerance = 1e-12 * norm * norm;
        Assert.That(op.Norm, Is.InRange(norm * (1 - 1e-13), norm * (1 + 1e-9)));

        AssertMajorant("symbol", op.HasCirculantGram, x => x.Spectrum().Times(op.GramSymbol(x.Graph)).Image());
        AssertMajorant("symbol by plane", exact: false, x =>
            x.Spectrum().Times(op.GramSymbolByPlane(x.Graph) ?? op.GramSymbol(x.Graph)).Image());
        AssertMajorant("diagonal", op.HasDiagonalGram, x => x.Times(op.GramDiagonal(x.Graph)));
        if (op.TightBound is { } theta)
        {
            Assert.That(Eigenvalues(matrix.TransposeAndMultiply(matrix)), Is.All.EqualTo(theta).Within(tolerance));
        }

        Assert.That(!op.PicksElements || matrix.EnumerateRows().All(row => row.Count(entry => entry != 0) <= 1));
        var stored = new SparseOperator(op.InputShape, op.OutputShape, op.ToMatrix()!);
        Assert.That((MatrixOf(op.InputShape, stored.Apply) - matrix).FrobeniusNorm(), Is.LessThan(1e-13 * norm));

        void AssertMajorant(string what, bool exact, Func<Signal, Signal> majorant) => Assert.That(
            Eigenvalues(MatrixOf(op.InputShape, x => Graph.Evaluate(x, majorant)) - gram),
            Is.All.InRange(-tolerance, exact ? tolerance : double.MaxValue),
            what);
    });

    private static double[] Eigenvalues(Matrix<double> symmetric) =>
        [.. symmetric.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];

    private static Matrix<double> MatrixOf(Shape shape, Func<NdArray, NdArray> map) =>
        Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, shape.Length).Select(k =>
            map(new NdArray(shape) { [k] = 1 }).ToArray()));
}
