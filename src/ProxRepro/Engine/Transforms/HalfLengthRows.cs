using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// A real row of n = 2h values, read as h complex ones, has a transform Z from which its own follows:
/// X_k = W + t_k(Z_k − W), with W = conj Z_{h−k} and t_k = (1 − i·e^(−2πik/n))/2. With conj t_k, that gives Z from X.
/// </summary>
internal sealed unsafe class HalfLengthRows<T, TReal>
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    private readonly int length, span;
    private readonly TReal[] factors;

    public HalfLengthRows(int length)
    {
        (this.length, span) = (length, ((length / 2) + T.Count) & -T.Count);
        factors = new TReal[4 * span];
        for (int k = 0; k < span; k++)
        {
            // The parts of t, and of 2 conj t, in the form that multiplies a vector and its swap.
            var (sine, cosine) = double.SinCosPi(2.0 * (k / 2) / length);
            double real = (1 - sine) / 2, imaginary = (k % 2 == 0 ? cosine : -cosine) / 2;
            (factors[k], factors[span + k]) = (Real.From<TReal>(real), Real.From<TReal>(imaginary));
            factors[(2 * span) + k] = Real.From<TReal>(2 * real);
            factors[(3 * span) + k] = Real.From<TReal>(-2 * imaginary);
        }
    }

    /// <summary>The two ends of a row must each hold a vector.</summary>
    public static bool Fits(int length) => length % 2 == 0 && length >= 4 * T.Count;

    /// <summary>
    /// Maps h + 1 values of each row to as many, from both ends at once; the inverse is twice as large. Meanwhile it
    /// fetches the pixels that come next.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    public void Map(TReal* from, TReal* to, nint pitch, int count, bool inverse, TReal* next)
    {
        T conjugate = T.Signs * -0.0, other = T.Signs * 0, scale = inverse ? 2 : 1, minus = inverse ? -2 : -1;
        fixed (TReal* real = &factors[inverse ? 2 * span : 0])
        {
            for (TReal* imaginary = real + span; count > 0; count--, from += pitch, to += pitch, next += length)
            {
                for (nint i = 0, j = length + 2 - T.Count, end = span; i < end; i += T.Count, j -= T.Count)
                {
                    Loop.Prefetch(next + (2 * i));
                    T z = T.Load(from + i), w = T.Reverse(T.Load(from + j)) ^ conjugate, d = z - w;
                    var p = T.MultiplyAdd(T.Swap(d), T.Load(imaginary + i), d * T.Load(real + i));
                    T.Reverse(T.MultiplyAdd(z, minus, p) ^ other).Store(to + j);
                    T.MultiplyAdd(w, scale, p).Store(to + i);
                }
            }
        }
    }
}
