using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>Admissible steps for a caller who names an algorithm but gives none.</summary>
internal static class DefaultSteps
{
    public const double Relaxation = 1.5;

    /// <summary>share/β; with β = 0 any step will do.</summary>
    public static double Over(double share, double beta) => beta > 0 ? share / beta : 1;

    /// <summary>A prox step has no bound, and pays where it is well beyond the longest gradient step.</summary>
    public static double Resolvent(ActiveProblem problem) =>
        Over(10, problem.Terms.Select(term => term.Function).Append(problem.F).Sum(g => g.Lipschitz ?? 0));

    public static double Mu(ActiveTerm term) => term.ByGradient ? Over(0.9, term.Function.Lipschitz!.Value) : 1;
}
