using System.Numerics;
using MathNet.Numerics;

namespace ProxRepro.Engine.Transforms;

/// <summary>Daubechies' orthonormal filters of minimum phase, by spectral factorisation.</summary>
internal static class Daubechies
{
    /// <summary>The roots that give the filter lose accuracy as the order grows.</summary>
    private const int MostMoments = 10;

    /// <summary>
    /// The 2N coefficients of (1 + z)^N Π(1 − r z), scaled to norm 1. There is one r inside the unit circle for each
    /// root y = (2 − r − 1/r)/4 of Σ_{k&lt;N} C(N − 1 + k, k) y^k.
    /// </summary>
    public static double[] LowPass(int moments)
    {
        if (moments is < 1 or > MostMoments)
        {
            throw new ArgumentException($"There is no wavelet db{moments}. Give 1 to {MostMoments} moments.");
        }

        var halfBand = new Polynomial(
            Enumerable.Range(0, moments).Select(k => SpecialFunctions.Binomial(moments - 1 + k, k)));
        var slope = halfBand.Differentiate();
        var zeros = halfBand.Roots()
            .Select(y => y - (halfBand.Evaluate(y) / slope.Evaluate(y))) // One Newton step restores the last digits.
            .Select(y => 1 - (2 * y))
            .Select(mean => mean + Complex.Sqrt((mean * mean) - 1))
            .Select(r => r.Magnitude < 1 ? r : 1 / r);

        var taps = new Complex[2 * moments];
        taps[0] = 1;
        foreach (var zero in zeros.Concat(Enumerable.Repeat(-Complex.One, moments)))
        {
            for (int k = taps.Length - 1; k > 0; k--)
            {
                taps[k] -= zero * taps[k - 1];
            }
        }

        double norm = Math.Sqrt(taps.Sum(tap => tap.Real * tap.Real));
        return [.. taps.Select(tap => tap.Real / norm)];
    }
}
