using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>ωt − ln(1 + ωt).</summary>
internal readonly record struct LogCurve(double Omega) : ICurve
{
    public double? Lipschitz => Omega * Omega;

    public double Steepest => Omega;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T>
    {
        // Near 0 the two terms cancel, so the series u²/2 − u³/3 + … takes over.
        T u = t * Omega, series = 0;
        for (int power = 9; power >= 2; power--)
        {
            series = (1.0 / power) - (u * series);
        }

        return T.IfLess(u, 0.01, u * u * series, u - T.Log(u + 1));
    }

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => t * (Omega * Omega) / ((t * Omega) + 1);

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T>
    {
        // The smaller root of ωr² − (u + c + 1)r + ct.
        T u = t * Omega, c = gamma * (Omega * Omega), d = u - c - 1;
        return c * t * 2 / (u + c + 1 + T.Sqrt(T.MultiplyAdd(d, d, u * 4)));
    }

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => 0 - (s / Omega) - T.Log(1 - (s / Omega));

    public override string ToString() => $"Log({Require.Show(Omega)})";
}
