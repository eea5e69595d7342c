using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>A point and a subgradient of a function there, as every prox yields them.</summary>
internal sealed record Pair(Signal Point, Signal Slope)
{
    /// <summary>What the pair was computed from, and how; only a solver's own pairs have it.</summary>
    public (Signal Argument, Func<Signal, Pair> Map)? Origin { get; private init; }

    public static Pair Of(Signal argument, Func<Signal, Pair> map) => map(argument) with { Origin = (argument, map) };

    /// <summary>(p, (y − p)/γ) with p = prox_{γg}(y).</summary>
    public static Pair FromProx(ConvexFunction g, Signal y, Scalar gamma) =>
        Of(y, at => new(g.Prox(at, gamma), g.Pull(at, gamma) / gamma));

    public static Pair FromGradient(ConvexFunction g, Signal x) => Of(x, at => new(at, g.Gradient(at)));
}
