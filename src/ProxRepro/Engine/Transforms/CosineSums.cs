using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The unnormalised DCT of each plane. On each axis y_k = 2 Σ_j x_j cos(π(j + ½)k/n), or for the inverse
/// y_j = x_0 + 2 Σ_{k>0} x_k cos(π(j + ½)k/n). With V the transform of (x_0, x_2, …, x_3, x_1), that is Makhoul's
/// y_k − i·y_{n−k} = 2e^(−πik/2n) V_k.
/// </summary>
internal sealed unsafe class CosineSums(Shape shape, bool inverse)
{
    private const int Batch = LineTransforms.Batch;

    private readonly CosineAxis alongRows = new(shape.Rows, shape.Columns);
    private readonly CosineAxis alongColumns = new(shape.Columns, shape.Rows);
    private readonly NdArray turned = new(new Shape(shape.PlaneLength));

    public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
    {
        fixed (double* x = input, y = output)
        {
            for (int start = 0; start < input.Length; start += shape.PlaneLength)
            {
                alongRows.TransformAndTurn(x + start, (double*)turned.Address, inverse);
                alongColumns.TransformAndTurn((double*)turned.Address, y + start, inverse);
            }
        }
    }

    private sealed class CosineAxis
    {
        private readonly int count, n, pitch;
        private readonly LineTransforms transforms;
        private readonly NdArray lines, spectra;
        private readonly (double Sin, double Cos)[] shifts;

        public CosineAxis(int count, int length)
        {
            var layout = new Layout(new Shape(count, length), IsSpectrum: true);
            (this.count, n, pitch, transforms) = (count, length, layout.Pitch, Planner.For(layout, isSingle: false));
            int size = Math.Min(Batch, count);
            (lines, spectra) = (new(new Shape(size, n)), new(new Shape(size, pitch)));
            shifts = [.. Enumerable.Range(0, layout.Frequencies).Select(k => double.SinCosPi(k / (2.0 * length)))];
        }

        /// <summary>Transforms each row, and writes it as a column.</summary>
        [MethodImpl(Loop.Hot)]
        public void TransformAndTurn(double* x, double* y, bool inverse)
        {
            double* v = (double*)lines.Address, spectrum = (double*)spectra.Address;
            for (int first = 0; first < count; first += Batch, x += Batch * n)
            {
                int size = Math.Min(Batch, count - first);
                if (inverse)
                {
                    Rotate(x, spectrum, size, inverse);
                    transforms.RowsInverse(spectrum, v, size);
                    Reorder(spectrum, pitch, v, size, inverse);
                }
                else
                {
                    Reorder(x, n, v, size, inverse);
                    transforms.RowsForward(v, spectrum, size);
                    Rotate(v, spectrum, size, inverse);
                }

                Transposition.Copy(inverse ? spectrum : v, inverse ? pitch : n, y + first, count, size, n);
            }
        }

        [MethodImpl(Loop.Hot)]
        private void Reorder(double* x, int step, double* v, int size, bool inverse)
        {
            for (; size > 0; size--, x += step, v += n)
            {
                for (int j = 0; j < n; j++)
                {
                    double* place = v + (j % 2 == 0 ? j / 2 : n - 1 - (j / 2));
                    *(inverse ? x + j : place) = *(inverse ? place : x + j);
                }
            }
        }

        [MethodImpl(Loop.Hot)]
        private void Rotate(double* y, double* spectrum, int size, bool inverse)
        {
            for (; size > 0; size--, y += n, spectrum += pitch)
            {
                for (int k = 0; k < shifts.Length; k++)
                {
                    // The map is a reflection, and so its own inverse.
                    var (sine, cosine) = shifts[k];
                    double* mirror = y + (k == 0 ? 0 : n - k), pair = spectrum + (2 * k);
                    var (a, b) = inverse ? (y[k], k == 0 ? 0 : *mirror) : (2 * pair[0], 2 * pair[1]);
                    *(inverse ? pair + 1 : mirror) = (sine * a) - (cosine * b);
                    *(inverse ? pair : y + k) = (cosine * a) + (sine * b);
                }
            }
        }
    }
}
