using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>L1·t + L2·t²/2.</summary>
internal readonly record struct ElasticCurve(double L1, double L2) : ICurve
{
    public double? Lipschitz => L1 == 0 ? L2 : null;

    public double Steepest => L2 > 0 ? double.PositiveInfinity : L1;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T> => t * ((t * (L2 / 2)) + L1);

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => (t * L2) + L1;

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T> => T.Min(t, gamma * Slope(t) / ((gamma * L2) + 1));

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => T.Max(0, s - L1) * (s - L1) * (L2 > 0 ? 0.5 / L2 : 0);

    public override string ToString() => $"ElasticNet({Require.Show(L1)}, {Require.Show(L2)})";
}
