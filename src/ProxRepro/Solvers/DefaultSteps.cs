using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Admissible steps for a caller who names an algorithm but gives none.</summary>
internal static class DefaultSteps
{
    /// <summary>Halfway between no relaxation and the bound of 2: the customary over-relaxation.</summary>
    public const double Relaxation = 1.5;

    /// <summary>The fraction of a strict bound that a step takes where longer is simply faster.</summary>
    public const double NearBound = 0.99;

    /// <summary>γβ for forward-backward. At the bound of 2, the mode of highest curvature would not decay.</summary>
    public const double ForwardBackwardStep = 1.9;

    /// <summary>The fraction of its bound that μ takes. Projective splitting makes no progress at the bound.</summary>
    public const double ProjectiveFraction = 0.9;

    /// <summary>The smallest integer that the condition α &gt; 2 admits, and so the most inertia.</summary>
    public const double InertialDamping = 3;

    /// <summary>
    /// γβ for a prox step. It has no bound, and gains over a gradient step only if it is well above 2. The best value
    /// depends on the problem's conditioning.
    /// </summary>
    private const double ResolventStep = 10;

    /// <summary>share/β; with β = 0 any step will do.</summary>
    public static double Over(double share, double beta) => beta > 0 ? share / beta : 1;

    /// <summary>γ for Douglas-Rachford and the proximal point method.</summary>
    public static double Resolvent(ActiveProblem problem) =>
        Over(ResolventStep, problem.Terms.Select(term => term.Function).Append(problem.F).Sum(g => g.Lipschitz ?? 0));

    public static double Mu(ActiveTerm term) =>
        term.ByGradient ? Over(ProjectiveFraction, term.Function.Lipschitz!.Value) : 1;
}
