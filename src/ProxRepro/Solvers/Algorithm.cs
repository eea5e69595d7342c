namespace ProxRepro;

/// <summary>The splitting algorithms, with their numbers in the paper.</summary>
public enum Algorithm
{
    /// <summary>
    /// Chooses the method, the activations and the steps from the problem, and adapts the steps as it runs.
    /// </summary>
    Auto,

    /// <summary>Algorithm 3.1, for f + h with h smooth. Step: Gamma.</summary>
    ForwardBackward,

    /// <summary>Algorithm 3.3, for f + h with h smooth. Steps: Gamma, Alpha.</summary>
    InertialForwardBackward,

    /// <summary>Algorithm 3.5, for f + g. Steps: Gamma, Lambda.</summary>
    DouglasRachford,

    /// <summary>Algorithm 3.7, for any problem. Step: Gamma.</summary>
    ForwardBackwardForward,

    /// <summary>Algorithm 3.9, for any problem. Steps: Tau, and Sigma for each proximal term.</summary>
    PrimalDual,

    /// <summary>Algorithm 3.11, for any problem. Steps: Gamma, Lambda, and Mu for each term.</summary>
    Projective,

    /// <summary>x ↦ prox_{γf}(x), for one function. Step: Gamma.</summary>
    ProximalPoint,
}
