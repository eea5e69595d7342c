using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>|t|, whose prox is the soft threshold.</summary>
internal readonly record struct AbsoluteCurve : ICurve
{
    public double? Lipschitz => null;

    public double Steepest => 1;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T> => t;

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => 1;

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T> => T.Min(gamma, t);

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => 0;

    public override string ToString() => "|·|";
}
