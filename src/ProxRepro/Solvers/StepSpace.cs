using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// An algorithm's admissible steps as a function of free coordinates, for searches. The origin gives the defaults, and
/// each coordinate is the logarithm of an unbounded parameter, or the logit of a bounded one.
/// </summary>
internal sealed class StepSpace(int dimension, Func<double[], Steps> steps)
{
    /// <summary>A factor of 5e8 either way, which keeps a bounded step distinct from its bound in doubles.</summary>
    private const double MaxCoordinate = 20;

    public int Dimension => dimension;

    public static StepSpace For(Problem problem, Algorithm algorithm, Activation activation)
    {
        var active = Methods.Rewrite(problem, algorithm, activation);
        double Share(double share, double c) => Bounded(share, 1, c) * DefaultSteps.Over(1, active.Beta);
        double Relaxation(double c) => Bounded(DefaultSteps.Relaxation, 2, c);
        double Resolvent(double c) => Free(DefaultSteps.Resolvent(active), c);
        return algorithm switch
        {
            Algorithm.ForwardBackward =>
                new(1, c => new() { Gamma = 2 * Share(DefaultSteps.ForwardBackwardStep / 2, c[0]) }),
            Algorithm.InertialForwardBackward => new(2, c => new()
            {
                Gamma = Free(DefaultSteps.Over(1, active.Beta), Math.Min(0, c[0])),
                Alpha = 2 + Free(1, c[1]),
            }),
            Algorithm.DouglasRachford => new(2, c => new() { Gamma = Resolvent(c[0]), Lambda = Relaxation(c[1]) }),
            Algorithm.ProximalPoint => new(1, c => new() { Gamma = Resolvent(c[0]) }),
            Algorithm.ForwardBackwardForward => new(1, c => new() { Gamma = Share(DefaultSteps.NearBound, c[0]) }),
            Algorithm.PrimalDual => new(active.Proximal.Length + 1, c => PrimalDualSteps(active, c)),
            Algorithm.Projective => new(active.Terms.Length + 2, c => new()
            {
                Gamma = Free(1, c[0]),
                Lambda = Relaxation(c[1]),
                Mu = [.. active.Terms.Select((term, k) => (Schedule)(term.ByGradient
                    ? Bounded(DefaultSteps.Mu(term), DefaultSteps.Mu(term) / DefaultSteps.ProjectiveFraction, c[k + 2])
                    : Free(1, c[k + 2])))],
            }),
            _ => throw new ArgumentException($"{algorithm} chooses its own steps. Name another algorithm."),
        };
    }

    public Steps At(double[] coordinates) => steps(coordinates);

    /// <summary>
    /// c₀ moves τ against all σ_i, c₁… move single σ_i, and the last sets how close to the bound they all lie.
    /// </summary>
    private static Steps PrimalDualSteps(ActiveProblem active, double[] c)
    {
        int count = active.Proximal.Length;
        double tau = count > 0 ? Free(1, c[0]) : 1;
        double[] sigma = [.. Enumerable.Range(0, count).Select(i => Free(1 / tau, i > 0 ? c[i] : 0))];
        double scale = DefaultSteps.Over(
            Bounded(DefaultSteps.NearBound, 1, c[^1]), new PrimalDualCondition(active).Load(tau, sigma));
        return new() { Tau = scale * tau, Sigma = [.. sigma.Select(value => (Schedule)(scale * value))] };
    }

    private static double Free(double origin, double c) =>
        origin * Math.Exp(Math.Clamp(c, -MaxCoordinate, MaxCoordinate));

    private static double Bounded(double origin, double bound, double c) =>
        bound / (1 + Free((bound / origin) - 1, -c));
}
