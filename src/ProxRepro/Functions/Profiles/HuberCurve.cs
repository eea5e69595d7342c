using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>t²/2 up to ρ, and ρt − ρ²/2 beyond.</summary>
internal readonly record struct HuberCurve(double Rho) : ICurve
{
    public double? Lipschitz => 1;

    public double Steepest => Rho;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T> => T.IfLess(Rho, t, (t - (Rho / 2)) * Rho, t * t * 0.5);

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => T.Min(Rho, t);

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T> => T.Min(gamma * Rho, t * (gamma / (gamma + 1)));

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => s * s * 0.5;

    public override string ToString() => $"Huber({Require.Show(Rho)})";
}
