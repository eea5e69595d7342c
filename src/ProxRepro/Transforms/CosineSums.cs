using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using ProxRepro.Native;
using MathNetFourier = MathNet.Numerics.IntegralTransforms.Fourier;

namespace ProxRepro.Transforms;

/// <summary>
/// The unnormalised DCT of each plane. On each axis y_k = 2 Σ_j x_j cos(π(j + ½)k/n), or for the inverse
/// y_j = x_0 + 2 Σ_{k>0} x_k cos(π(j + ½)k/n).
/// </summary>
internal sealed unsafe class CosineSums : IDisposable
{
    /// <summary>FFTW_REDFT10 and FFTW_REDFT01 of fftw3.h.</summary>
    private const int TypeTwo = 5, TypeThree = 4;

    private readonly Shape shape;
    private readonly bool inverse;
    private readonly FftwPlan? plan;

    public CosineSums(Shape shape, bool inverse)
    {
        (this.shape, this.inverse) = (shape, inverse);
        Planner.WarnOnceIfFftwIsMissing();
        if (Planner.UsesFftw)
        {
            using AlignedBuffer input = new(shape.PlaneLength), output = new(shape.PlaneLength);
            int kind = inverse ? TypeThree : TypeTwo;
            var effort = PlannerEffort.Estimate | PlannerEffort.Unaligned;
            plan = FftwPlan.Create(() =>
                Fftw.PlanRealToReal(shape.Rows, shape.Columns, input.Pointer, output.Pointer, kind, kind, effort));
        }
    }

    public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
    {
        fixed (double* x = input, y = output)
        {
            for (int start = 0; start < input.Length; start += shape.PlaneLength)
            {
                if (plan is not null)
                {
                    Fftw.ExecuteRealToReal(plan.Pointer, x + start, y + start);
                }
                else
                {
                    Lines(x + start, y + start, shape.Rows, shape.Columns, shape.Columns, 1);
                    Lines(y + start, y + start, shape.Columns, 1, shape.Rows, shape.Columns);
                }
            }
        }
    }

    public void Dispose() => plan?.Dispose();

    /// <summary>The fallback: each sum is the real part of a shifted Fourier transform of twice the length.</summary>
    private void Lines(double* x, double* y, int count, int distance, int length, int stride)
    {
        var line = new Complex[2 * length];
        for (; count-- > 0; x += distance, y += distance)
        {
            Array.Clear(line);
            for (int k = 0; k < length; k++)
            {
                line[k] = x[k * stride] * (!inverse ? 2 : k == 0 ? 1 : 2 * Shift(k));
            }

            MathNetFourier.Forward(line, FourierOptions.NoScaling);
            for (int k = 0; k < length; k++)
            {
                y[k * stride] = (inverse ? line[k] : line[k] * Shift(k)).Real;
            }
        }

        Complex Shift(int k) => Complex.FromPolarCoordinates(1, -Math.PI * k / (2 * length));
    }
}
