using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The optimality conditions in norm. Given a* ∈ ∂f(a) and b_i* ∈ ∂g_i(b_i), the point a is a solution if L_i a = b_i
/// for all i and a* + Σ L_i*b_i* + Σ L_j*∇h_j(L_j a) = 0. Each error is measured against the size of its own parts.
/// </summary>
internal sealed class Optimality
{
    private readonly CompiledProgram program;
    private readonly double noise;
    private readonly Condition[] conditions;
    private readonly Scalar objective, worth, force;

    /// <param name="forces">The parts of the problem.</param>
    /// <param name="earlier">The <see cref="FirstSizes"/> of an earlier run on the same problem.</param>
    /// <param name="runsOften">Whether compiling it will pay.</param>
    public Optimality(Force[] forces, (double, double)[]? earlier, bool runsOften)
    {
        var a = forces[0].Image;
        noise = Rounding.Of(a.Graph);
        force = forces.Select(part => part.Pull.Norm()).Aggregate(Scalar.Max);
        objective = Scalar.Sum(forces.Select(part => part.Value));
        worth = Scalar.Sum(forces.Where(part => part.HasValue).Select(part => part.Value.Abs()));

        // Where the forces vanish, the errors in computing them are still those of curvature times the point.
        double curvature = forces[0].Function.SmoothCurvature
            + forces[1..].Sum(part => (part.Function.Lipschitz ?? 0) * part.Operator.NormSquared);
        Condition balance = new(a.Graph.Sum(a.Shape, forces.Select(f => f.Pull)).Norm(), force, curvature * a.Norm());
        conditions =
        [
            .. Force.MustBalance(forces) ? new[] { balance } : [],
            .. forces.Where(part => part.IsSplit).Select(part => new Condition(
                (part.Image - part.Pair.Point).Norm(),
                Scalar.Max(part.Image.Norm(), part.Pair.Point.Norm()),
                part.Operator.Norm * a.Norm())),
        ];
        foreach (var (condition, first) in conditions.Zip(earlier ?? []))
        {
            condition.First = first;
        }

        program = a.Graph.Compile(
            [], [objective, worth, force, .. conditions.SelectMany(c => new[] { c.Error, c.Size, c.RoundingScale })]);
        program = runsOften ? program.Fused() : program;
    }

    /// <summary>As of the last measurement, with constraints counted as met.</summary>
    public double Objective => objective.Value;

    /// <summary>The summed sizes of the terms that have a value. Unlike x, it does not grow with an offset.</summary>
    public double Worth => worth.Value;

    /// <summary>The norm of the largest force.</summary>
    public double Strength => force.Value;

    public (double, double)[] FirstSizes => [.. conditions.Select(condition => condition.First)];

    /// <summary>The residual of the point that the next iteration would find. It leaves the state as it is.</summary>
    public double Measure()
    {
        program.Run();
        double worst = 0;
        foreach (var condition in conditions)
        {
            worst = Math.Max(worst, condition.Residual(noise));
        }

        return worst;
    }

    private sealed record Condition(Scalar Error, Scalar Size, Scalar RoundingScale)
    {
        public (double Size, double RoundingScale) First { get; set; }

        /// <summary>
        /// Error over size. If the parts themselves tend to 0, as forces do where the data can be met exactly, that
        /// never gets small; then the error must fall to the square of the tolerance, against the first size.
        /// </summary>
        public double Residual(double noise)
        {
            First = (
                First.Size > 0 ? First.Size : Size.Value,
                First.RoundingScale > 0 ? First.RoundingScale : RoundingScale.Value);
            double error = Error.Value, rounding = error / Math.Max(First.Size, First.RoundingScale);
            return error == 0 ? 0
                : rounding <= noise ? Math.Min(rounding, error / Size.Value)
                : Math.Min(error / Size.Value, Math.Sqrt(error / First.Size));
        }
    }
}
