namespace ProxRepro;

/// <summary>How an algorithm uses a term g(Lx).</summary>
public enum Activation
{
    /// <summary>The solver decides.</summary>
    Auto,

    /// <summary>Through ∇g: the paper's S. Given for a whole problem, it applies to the smooth terms.</summary>
    Gradient,

    /// <summary>
    /// Through a prox: the paper's P. L is folded in for a squared error, or if LL* = θ Id, and else split off.
    /// </summary>
    Proximal,

    /// <summary>Through the prox of g alone, with L always split off.</summary>
    Split,
}
