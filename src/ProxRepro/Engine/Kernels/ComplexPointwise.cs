using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// A formula of two complex numbers x and y, held as (real, imaginary) in neighbouring lanes. It is given x, x with its
/// parts swapped, y, and the real and the imaginary part of y in both lanes; <c>sign</c> is (−1, 1).
/// </summary>
internal interface IComplexFormula
{
    T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
        where T : struct, ILanes<T>;
}

/// <summary>x·y, or x·conj(y) for a direction of −1.</summary>
internal readonly record struct ComplexProduct(double Direction) : IComplexFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
        where T : struct, ILanes<T> => T.MultiplyAdd(swapped, imaginary * (sign * Direction), x * real);
}

/// <summary>A complex formula at every frequency of two spectra, for the scalar a: formula(a·x, y).</summary>
internal sealed unsafe record ComplexPointwise<TFormula>(TFormula Formula) : FusibleKernel
    where TFormula : struct, IComplexFormula
{
    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        var formula = Formula;
        double scale = block.Scalars[0];
        for (int plane = 0, length = block.Length; plane < block.Planes; plane++)
        {
            double* xs = block.Input(0, plane), ys = block.Input(1, plane), output = block.Output(plane);
            if (Vector512.IsHardwareAccelerated)
            {
                // Rows of a spectrum are whole vectors.
                for (nint i = 0; i < length; i += Vector512<double>.Count)
                {
                    Vector512<double> x = Vector512.Load(xs + i) * scale, y = Vector512.Load(ys + i);
                    formula.At<WideLanes>(
                        new(x),
                        new(Vector512.Shuffle(x, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6))),
                        new(y),
                        new(Vector512.Shuffle(y, Vector512.Create(0, 0, 2, 2, 4, 4, 6, 6))),
                        new(Vector512.Shuffle(y, Vector512.Create(1, 1, 3, 3, 5, 5, 7, 7))),
                        new(Vector512.Create(-1.0, 1, -1, 1, -1, 1, -1, 1))).Store(output + i);
                }
            }
            else
            {
                for (nint i = 0; i < length; i += 2)
                {
                    double a = xs[i] * scale, b = xs[i + 1] * scale, c = ys[i], d = ys[i + 1];
                    output[i] = formula.At<Lane>(a, b, c, c, d, -1).Value;
                    output[i + 1] = formula.At<Lane>(b, a, d, c, d, 1).Value;
                }
            }
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        static Symbol Take(Symbol x, Func<int, long> lane) => Symbol.Shuffle(x, Symbol.Pattern(
            NdArray.Vector([.. Enumerable.Range(0, 8).Select(k => BitConverter.Int64BitsToDouble(lane(k)))])));
        var sign = Symbol.Pattern(NdArray.Vector(-1, 1, -1, 1, -1, 1, -1, 1));
        for (int plane = 0; plane < at.Layout.Planes; plane++)
        {
            Symbol x = at.Input(0, plane) * at.Scalar(0), y = at.Input(1, plane);
            at.Output(plane, Formula.At(x, Take(x, k => k ^ 1), y, Take(y, k => k & ~1), Take(y, k => k | 1), sign));
        }
    }
}
