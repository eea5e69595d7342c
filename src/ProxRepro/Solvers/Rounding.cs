using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>What each precision can tell apart.</summary>
internal static class Rounding
{
    private const double LeastSingleTolerance = 1e-4;

    /// <summary>The relative error that a few operations on this graph's arrays may leave.</summary>
    public static double Of(Graph graph) => graph.IsSingle ? 1e-6 : 1e-14;

    /// <summary>Whether to run in single precision: it must be asked for, and able to pay.</summary>
    public static bool AllowsSingle(Problem problem, SolverOptions options) =>
        options is { Precision: Precision.Single, HasTolerance: true, Tolerance: > 0 and < LeastSingleTolerance }
            ? throw new ArgumentException(
                $"Single precision cannot meet a tolerance of {Require.Show(options.Tolerance)}. Give "
                + $"{Require.Show(LeastSingleTolerance)} or more, or none, or use double precision.")
            : options.Precision == Precision.Single && problem.Shape.Length > EntryTest.MostSmall
                && problem.Terms.All(term => term.Operator.Unevenness <= AutoPlan.VeryUneven);
}
