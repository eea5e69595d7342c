namespace ProxRepro.Tests;

/// <summary>Solver results that a test compares others with.</summary>
internal static class Reference
{
    /// <summary>Solves a problem, and fails the test unless the run converged.</summary>
    public static SolverResult Solve(Problem problem, SolverOptions? options = null)
    {
        var result = Solver.Solve(problem, options);
        Assert.That(
            result.StopReason,
            Is.EqualTo(StopReason.Converged),
            $"The reference has a residual of {result.Residual} after {result.Iterations} iterations. {result.Method}");
        return result;
    }
}
