using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The relative residual of the optimality (KKT) conditions, in norm. Given a* ∈ ∂f(a) and b_i* ∈ ∂g_i(b_i), the point
/// a is a solution if the primal residuals L_i a − b_i and the dual residual a* + Σ L_i*b_i* + Σ L_j*∇h_j(L_j a) are 0.
/// </summary>
/// <remarks>
/// Each residual is divided by the norm of its largest summand, like the relative criterion for ADMM in section 3.3 of
/// Boyd, Parikh, Chu, Peleato and Eckstein, "Distributed optimization and statistical learning via the alternating
/// direction method of multipliers", 2011. There is no absolute tolerance, which would depend on the data's units.
/// </remarks>
internal sealed class NormwiseResidual
{
    private readonly CompiledProgram program;
    private readonly double roundoff;
    private readonly Condition[] conditions;
    private readonly Scalar objective, objectiveScale, gradientScale;

    /// <param name="terms">The terms, with f first.</param>
    /// <param name="earlier">The <see cref="InitialScales"/> of an earlier run on the same problem.</param>
    /// <param name="runsOften">Whether it will run often enough to repay compiling its loops.</param>
    public NormwiseResidual(TermIterate[] terms, (double, double)[]? earlier, bool runsOften)
    {
        var a = terms[0].MappedPoint;
        roundoff = Rounding.Of(a.Graph);
        gradientScale = terms.Select(term => term.Subgradient.Norm()).Aggregate(Scalar.Max);
        objective = Scalar.Sum(terms.Select(term => term.Value));
        objectiveScale = Scalar.Sum(terms.Where(term => term.SetsObjectiveScale).Select(term => term.Value.Abs()));

        // Even a gradient that vanishes has a rounding error proportional to its Lipschitz constant times ‖a‖.
        double lipschitz = terms[0].Function.SmoothCurvature
            + terms[1..].Sum(term => (term.Function.Lipschitz ?? 0) * term.Operator.NormSquared);
        Condition stationarity = new(
            a.Graph.Sum(a.Shape, terms.Select(term => term.Subgradient)).Norm(), gradientScale, lipschitz * a.Norm());
        conditions =
        [
            .. TermIterate.NeedStationarity(terms) ? new[] { stationarity } : [],
            .. terms.Where(term => term.IsSplit).Select(term => new Condition(
                (term.MappedPoint - term.Pair.Point).Norm(),
                Scalar.Max(term.MappedPoint.Norm(), term.Pair.Point.Norm()),
                term.Operator.Norm * a.Norm())),
        ];
        foreach (var (condition, initial) in conditions.Zip(earlier ?? []))
        {
            condition.Initial = initial;
        }

        var measured = conditions.SelectMany(c => new[] { c.Error, c.Scale, c.RoundingScale });
        program = a.Graph.Compile([], [objective, objectiveScale, gradientScale, .. measured]);
        program = runsOften ? program.Fused() : program;
    }

    /// <summary>As of the last measurement, with constraints counted as met.</summary>
    public double Objective => objective.Value;

    /// <summary>
    /// Σ|g_k| over the terms that are neither constraints nor linear. Unlike ‖x‖, it ignores an offset in the data.
    /// </summary>
    public double ObjectiveScale => objectiveScale.Value;

    /// <summary>The largest norm among the summands of the dual residual.</summary>
    public double GradientScale => gradientScale.Value;

    /// <summary>The first nonzero scale and rounding scale of each condition.</summary>
    public (double, double)[] InitialScales => [.. conditions.Select(condition => condition.Initial)];

    /// <summary>The residual of the point that the next iteration would find. It leaves the state as it is.</summary>
    public double Measure()
    {
        program.Run();
        double worst = 0;
        foreach (var condition in conditions)
        {
            worst = Math.Max(worst, condition.Residual(roundoff));
        }

        return worst;
    }

    /// <summary>One equation of the optimality conditions.</summary>
    /// <param name="Error">The norm of its residual.</param>
    /// <param name="Scale">The norm of its largest summand.</param>
    /// <param name="RoundingScale">The size to which the rounding error in evaluating it is proportional.</param>
    private sealed record Condition(Scalar Error, Scalar Scale, Scalar RoundingScale)
    {
        public (double Scale, double RoundingScale) Initial { get; set; }

        /// <summary>
        /// Error/Scale. That ratio stays large if the summands themselves tend to 0, as the gradients do where the data
        /// can be fitted exactly. So it also suffices that the error, relative to the initial scale, falls to the
        /// square of the tolerance or to rounding level.
        /// </summary>
        public double Residual(double roundoff)
        {
            Initial = (
                Initial.Scale > 0 ? Initial.Scale : Scale.Value,
                Initial.RoundingScale > 0 ? Initial.RoundingScale : RoundingScale.Value);
            double error = Error.Value, reduction = error / Math.Max(Initial.Scale, Initial.RoundingScale);
            return error == 0 ? 0
                : reduction <= roundoff ? Math.Min(reduction, error / Scale.Value)
                : Math.Min(error / Scale.Value, Math.Sqrt(error / Initial.Scale));
        }
    }
}
