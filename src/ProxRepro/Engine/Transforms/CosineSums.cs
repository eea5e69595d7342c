using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;
using MathNetFourier = MathNet.Numerics.IntegralTransforms.Fourier;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The unnormalised DCT of each plane. On each axis y_k = 2 Σ_j x_j cos(π(j + ½)k/n), or for the inverse
/// y_j = x_0 + 2 Σ_{k>0} x_k cos(π(j + ½)k/n).
/// </summary>
internal sealed unsafe class CosineSums : IDisposable
{
    /// <summary>FFTW_REDFT10 and FFTW_REDFT01 of fftw3.h.</summary>
    private const int TypeTwo = 5, TypeThree = 4;

    private const int Batch = LineTransforms.Batch;

    private readonly Shape shape;
    private readonly bool inverse;
    private readonly NdArray turned, lines;
    private readonly FftwPlan? alongRows, alongColumns;

    public CosineSums(Shape shape, bool inverse)
    {
        (this.shape, this.inverse) = (shape, inverse);
        turned = new NdArray(new Shape(shape.PlaneLength));
        lines = new NdArray(new Shape(Math.Max(
            Math.Min(Batch, shape.Rows) * Pitch(shape.Columns), Math.Min(Batch, shape.Columns) * Pitch(shape.Rows))));
        Planner.FellBack |= !Planner.UsesFftw;
        (alongRows, alongColumns) = Planner.UsesFftw ? (Plan(shape.Columns), Plan(shape.Rows)) : (null, null);
    }

    public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
    {
        fixed (double* x = input, y = output)
        {
            for (int start = 0; start < input.Length; start += shape.PlaneLength)
            {
                TransformAndTurn(alongRows, x + start, (double*)turned.Address, shape.Rows, shape.Columns);
                TransformAndTurn(alongColumns, (double*)turned.Address, y + start, shape.Columns, shape.Rows);
            }
        }
    }

    public void Dispose()
    {
        alongRows?.Dispose();
        alongColumns?.Dispose();
    }

    /// <summary>The padding keeps the lines of a batch out of each other's cache sets.</summary>
    private static int Pitch(int length) => length + 8;

    private FftwPlan Plan(int length) => FftwPlan.Create(() => Fftw.PlanRealToReal(
        length,
        (double*)turned.Address,
        (double*)lines.Address,
        inverse ? TypeThree : TypeTwo,
        PlannerEffort.Estimate | PlannerEffort.Unaligned));

    /// <summary>Transforms each row and writes it as a column, in batches that fill whole cache lines.</summary>
    [MethodImpl(Loop.Hot)]
    private void TransformAndTurn(FftwPlan? plan, double* x, double* y, int count, int length)
    {
        double* batch = (double*)lines.Address;
        for (int first = 0, pitch = Pitch(length); first < count; first += Batch)
        {
            int size = Math.Min(Batch, count - first);
            for (int line = 0; line < size; line++, x += length)
            {
                if (plan is null)
                {
                    TransformManaged(x, batch + (line * pitch), length);
                }
                else
                {
                    Fftw.ExecuteRealToReal(plan.Pointer, x, batch + (line * pitch));
                }
            }

            for (int k = 0; k < length; k++)
            {
                for (int line = 0; line < size; line++)
                {
                    y[(k * count) + first + line] = batch[(line * pitch) + k];
                }
            }
        }
    }

    /// <summary>The fallback: each sum is the real part of a shifted Fourier transform of twice the length.</summary>
    private void TransformManaged(double* x, double* y, int length)
    {
        var line = new Complex[2 * length];
        for (int k = 0; k < length; k++)
        {
            line[k] = x[k] * (!inverse ? 2 : k == 0 ? 1 : 2 * Shift(k));
        }

        MathNetFourier.Forward(line, FourierOptions.NoScaling);
        for (int k = 0; k < length; k++)
        {
            y[k] = (inverse ? line[k] : line[k] * Shift(k)).Real;
        }

        Complex Shift(int k) => Complex.FromPolarCoordinates(1, -Math.PI * k / (2 * length));
    }
}
