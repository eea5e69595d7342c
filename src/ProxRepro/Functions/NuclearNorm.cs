using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>weight·Σ s_k over the singular values of each plane. Its prox takes γ·weight from each.</summary>
/// <param name="weight">Above 0.</param>
/// <param name="acrossPlanes">Whether there is just one matrix, with a row for each plane, as for a video.</param>
public sealed class NuclearNorm(double weight = 1, bool acrossPlanes = false) : ConvexFunction
{
    private readonly double weight = Require.Positive(weight, "The weight");

    internal override bool IsFinite => true;

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)} nuclear norm{(acrossPlanes ? " across planes" : "")}";

    internal override Scalar Value(Signal x) => weight * x.Call(Split(x).SumOfSingularValues);

    /// <summary>The indicator of the dual ball, whose distance is the size of the prox.</summary>
    internal override Scalar ConjugateValue(Signal y) => Membership.OfGap(Prox(y, 1).Norm(), y.Norm());

    internal override Signal Prox(Signal x, Scalar gamma) => x.Call(Split(x).Shrink, x.Shape, weight * gamma);

    private Matrices Split(Signal x) => x.Graph.Shared((this, x.Shape), () => acrossPlanes
        ? new Matrices(x.Shape.Planes, x.Shape.PlaneLength)
        : new Matrices(x.Shape.Rows, x.Shape.Columns));

    /// <summary>An array as a run of row-major matrices of one size.</summary>
    private sealed class Matrices(int rows, int columns)
    {
        private readonly int length = rows * columns;

        public double SumOfSingularValues(ReadOnlySpan<double> x)
        {
            double sum = 0;
            for (int start = 0; start < x.Length; start += length)
            {
                var (a, size) = Tall(x.Slice(start, length));
                sum += a is null ? size : size * Decompose(a, vectors: false).S.Sum();
            }

            return sum;
        }

        /// <summary>U(S − τ)₊V* is A·V·diag(1 − τ/s)₊·V*, which needs no U.</summary>
        public void Shrink(ReadOnlySpan<double> x, double threshold, Span<double> result)
        {
            for (int start = 0; start < x.Length; start += length)
            {
                var (a, size) = Tall(x.Slice(start, length));
                var svd = a is null ? null : Decompose(a, vectors: true);
                double[] gains = [.. svd?.S.Select(s => size - (threshold / s)).TakeWhile(gain => gain > 0) ?? []];
                if (gains.Length == 0)
                {
                    result.Slice(start, length).Fill(0 * size); // NaN is kept.
                    continue;
                }

                var kept = svd!.VT.SubMatrix(0, gains.Length, 0, a!.ColumnCount);
                var shrunk = a.TransposeAndMultiply(kept) * Matrix<double>.Build.DiagonalOfDiagonalArray(gains) * kept;
                (rows > columns ? shrunk.ToRowMajorArray() : shrunk.ToColumnMajorArray()).CopyTo(result[start..]);
            }
        }

        /// <summary>The square factor R has the singular values and the V of A, and spares a square U.</summary>
        private static Svd<double> Decompose(Matrix<double> a, bool vectors) =>
            (a.RowCount > a.ColumnCount ? a.QR(QRMethod.Thin).R : a).Svd(vectors);

        /// <summary>The matrix or its transpose, over its largest entry; null if that is 0 or not finite.</summary>
        private (Matrix<double>? Matrix, double Size) Tall(ReadOnlySpan<double> values)
        {
            double size = Math.Abs(TensorPrimitives.MaxMagnitude(values));
            if (!double.IsNormal(size))
            {
                return (null, size);
            }

            var transpose = Matrix<double>.Build.Dense(columns, rows, values.ToArray()) / size;
            return (rows > columns ? transpose.Transpose() : transpose, size);
        }
    }
}
