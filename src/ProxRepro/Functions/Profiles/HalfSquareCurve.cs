using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>t²/2.</summary>
internal readonly record struct HalfSquareCurve : ICurve
{
    public double? Lipschitz => 1;

    public double Steepest => double.PositiveInfinity;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T> => t * t * 0.5;

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => t;

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T> => t * (gamma / (gamma + 1));

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => Value(s);

    public override string ToString() => "½(·)²";
}
