using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>φ(max(t − ε, 0)).</summary>
internal readonly record struct InsensitiveCurve<TCurve>(TCurve Curve, double Epsilon) : ICurve
    where TCurve : struct, ICurve
{
    public double? Lipschitz => Curve.Lipschitz;

    public double Steepest => Curve.Steepest;

    [MethodImpl(Loop.Inline)]
    public T Value<T>(T t)
        where T : struct, ILanes<T> => Curve.Value(T.Max(0, t - Epsilon));

    [MethodImpl(Loop.Inline)]
    public T Slope<T>(T t)
        where T : struct, ILanes<T> => T.IfLess(t, Epsilon, 0, Curve.Slope(T.Max(0, t - Epsilon)));

    [MethodImpl(Loop.Inline)]
    public T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T> => Curve.Pull(T.Max(0, t - Epsilon), gamma);

    [MethodImpl(Loop.Inline)]
    public T Conjugate<T>(T s)
        where T : struct, ILanes<T> => Curve.Conjugate(s) + (s * Epsilon);

    public override string ToString() => $"{Curve} beyond {Require.Show(Epsilon)}";
}
