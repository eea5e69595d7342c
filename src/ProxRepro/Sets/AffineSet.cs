using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>{x : Ax = b} for a dense matrix A, whose rows may depend on each other.</summary>
public sealed class AffineSet : ConvexSet
{
    /// <summary>A row that is this much shorter after orthogonalisation is a combination of earlier rows.</summary>
    private const double Dependent = 1e-11;

    // The same equations, with orthonormal rows.
    private readonly MatrixOperator rows;
    private readonly NdArray values;

    /// <summary>Creates the set.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="rightSide">b, with one element per row; null for zero, which gives a subspace.</param>
    /// <param name="shape">The shape of x, with one element per column; null for a vector.</param>
    public AffineSet(NdArray matrix, NdArray? rightSide = null, Shape? shape = null)
    {
        var stated = new MatrixOperator(matrix, shape);
        var b = Require.FiniteCopy(rightSide ?? new NdArray(stated.OutputShape), "The right side");
        Require.SameShape(b.Shape, stated.OutputShape, "The right side");
        var basis = new List<(NdArray Row, double Value)>();
        for (int k = 0; k < b.Length; k++)
        {
            var (row, value) = (new NdArray(new Shape(matrix.Shape.Columns), matrix.Row(0, k)), b[k]);
            double length = row.Norm();
            foreach (var earlier in basis.Concat(basis)) // Gram-Schmidt is accurate when it is done twice.
            {
                double share = row.Dot(earlier.Row);
                TensorPrimitives.MultiplyAdd(earlier.Row.AsSpan(), -share, row.AsSpan(), row.AsSpan());
                value -= share * earlier.Value;
            }

            if (row.Norm() > Dependent * length)
            {
                basis.Add((1 / row.Norm() * row, value / row.Norm()));
            }
            else if (Math.Abs(value) > 100 * Dependent * length * basis.Sum(earlier => Math.Abs(earlier.Value)))
            {
                throw new ArgumentException(
                    $"Equation {k + 1} of Ax = b contradicts the others, so the set is empty. Use a squared error.");
            }
        }

        Require.Positive(basis.Count, "The rank of the matrix");
        rows = new MatrixOperator(NdArray.FromRows([.. basis.Select(equation => equation.Row.ToArray())]), shape);
        values = NdArray.Vector([.. basis.Select(equation => equation.Value)]);
    }

    /// <inheritdoc/>
    public override Shape? Shape => rows.InputShape;

    internal override Signal Project(Signal x) => x - Gap(x);

    internal override Signal Gap(Signal x) => rows.Adjoint(rows.Apply(x) - values);

    internal override Scalar Support(Signal y) => AffineSupport(y);

    internal override Signal NormalPart(Signal x) => rows.Adjoint(rows.Apply(x));
}
