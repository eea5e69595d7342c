using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>The rounding level of each precision, and when single precision is used.</summary>
internal static class Rounding
{
    /// <summary>About 8 and 45 machine epsilons: room for a few operations, with less to spare in floats.</summary>
    private const double SingleRoundoff = 1e-6, DoubleRoundoff = 1e-14;

    /// <summary>100 times the rounding level, so that a residual at the tolerance is not mostly rounding.</summary>
    private const double LeastSingleTolerance = 1e-4;

    /// <summary>The relative error that a few operations on this graph's arrays may leave.</summary>
    public static double Of(Graph graph) => graph.IsSingle ? SingleRoundoff : DoubleRoundoff;

    /// <summary>Whether to run in single precision: only on request, for a large, well scaled problem.</summary>
    public static bool AllowsSingle(Problem problem, SolverOptions options) =>
        options is { Precision: Precision.Single, HasTolerance: true, Tolerance: > 0 and < LeastSingleTolerance }
            ? throw new ArgumentException(
                $"Single precision cannot meet a tolerance of {Require.Show(options.Tolerance)}. Give "
                + $"{Require.Show(LeastSingleTolerance)} or more, or none, or use double precision.")
            : options.Precision == Precision.Single && problem.Shape.Length > ComponentwiseResidual.MaxSmallSize
                && problem.Terms.All(term => term.Operator.Unevenness <= AutoPlan.VeryBadlyScaled);
}
