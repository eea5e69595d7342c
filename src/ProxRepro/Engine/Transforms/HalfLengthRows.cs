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
        factors = new TReal[2 * span];
        for (int k = 0; 2 * k < span; k++)
        {
            var (sine, cosine) = double.SinCosPi(2.0 * k / length);
            factors[2 * k] = factors[(2 * k) + 1] = Real.From<TReal>((1 - sine) / 2);
            factors[span + (2 * k) + 1] = -(factors[span + (2 * k)] = Real.From<TReal>(cosine / 2));
        }
    }

    /// <summary>The two ends of a row must each hold a vector.</summary>
    public static bool Fits(int length) => length % 2 == 0 && length >= 4 * T.Count;

    /// <summary>Maps h + 1 values to as many, from both ends at once. The inverse is twice as large.</summary>
    [MethodImpl(Loop.Hot)]
    public void Map(TReal* from, TReal* to, nint pitch, int count, bool inverse)
    {
        T conjugate = T.Signs * -0.0, turn = inverse ? -0.0 : 0, scale = inverse ? 2 : 1;
        fixed (TReal* real = factors)
        {
            for (TReal* imaginary = real + span; count > 0; count--, from += pitch, to += pitch)
            {
                for (nint i = 0, j = length + 2 - T.Count, end = span; i < end; i += T.Count, j -= T.Count)
                {
                    T z = T.Load(from + i) * scale, w = T.Reverse(T.Load(from + j) * scale) ^ conjugate, d = z - w;
                    var p = T.MultiplyAdd(T.Swap(d), T.Load(imaginary + i) ^ turn, d * T.Load(real + i));
                    T.Reverse((z - p) ^ conjugate).Store(to + j);
                    (w + p).Store(to + i);
                }
            }
        }
    }
}
