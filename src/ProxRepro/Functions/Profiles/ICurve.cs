using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>The formulas of a profile φ, for t ≥ 0.</summary>
internal interface ICurve
{
    double? Lipschitz { get; }

    /// <summary>The least upper bound of φ′, where the domain of φ* ends.</summary>
    double Steepest { get; }

    T Value<T>(T t)
        where T : struct, ILanes<T>;

    /// <summary>φ′(t), from the right.</summary>
    T Slope<T>(T t)
        where T : struct, ILanes<T>;

    /// <summary>t − prox_{γφ}(t), for γ ≥ 0.</summary>
    T Pull<T>(T t, T gamma)
        where T : struct, ILanes<T>;

    /// <summary>φ*(s), for s from 0 to <see cref="Steepest"/>.</summary>
    T Conjugate<T>(T s)
        where T : struct, ILanes<T>;
}
