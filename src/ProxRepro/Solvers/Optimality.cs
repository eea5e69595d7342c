using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The stopping test of all algorithms. Given a* ∈ ∂f(a) and b_i* ∈ ∂g_i(b_i), the point a is a solution if L_i a = b_i
/// for all i and a* + Σ L_i*b_i* + Σ L_j*∇h_j(L_j a) = 0. Each error is measured against the size of its own parts.
/// </summary>
internal sealed class Optimality
{
    /// <summary>Relative errors below this are rounding.</summary>
    private const double Noise = 1e-14;

    private readonly CompiledProgram program;
    private readonly Condition[] conditions;

    public Optimality(Method method)
    {
        var (problem, (a, aStar)) = (method.Problem, method.Iteration.OfF);
        Pair[] pairs = [.. method.Iteration.OfTerms()];
        Signal[] forces =
        [
            aStar,
            .. problem.Proximal.Zip(pairs, (term, pair) => term.Adjoint(pair.Slope)),
            .. problem.Smooth.Select(term => term.Gradient(a)),
        ];
        var force = forces.Select(part => part.Norm()).Aggregate(Scalar.Max);

        // Where the forces vanish, the errors in computing them are still those of curvature times the point.
        double curvature = problem.Terms.Sum(term => (term.Function.Lipschitz ?? 0) * term.Operator.NormSquared)
            + problem.F.SmoothCurvature;
        Condition balance = new(method.Graph.Sum(problem.Shape, forces).Norm(), force, curvature * a.Norm());

        // With only constraints, zero forces balance at any feasible point.
        bool onlyConstraints = problem.Terms.Select(term => term.Function).Append(problem.F)
            .All(g => g.IsIndicator || g is ZeroFunction);
        conditions =
        [
            .. onlyConstraints ? [] : new[] { balance },
            .. problem.Proximal.Zip(pairs, (term, pair) =>
            {
                var image = term.Apply(a);
                var (size, reach) = (Scalar.Max(image.Norm(), pair.Point.Norm()), term.Operator.Norm * a.Norm());
                return new Condition((image - pair.Point).Norm(), size, reach);
            }),
        ];
        program = method.Graph.Compile(
            [], [.. conditions.SelectMany(c => new[] { c.Error, c.Size, c.RoundingScale })]);
    }

    /// <summary>The residual of the point that the next iteration would find. It leaves the state as it is.</summary>
    public double Measure()
    {
        program.Run();
        double worst = 0;
        foreach (var condition in conditions)
        {
            worst = Math.Max(worst, condition.Residual());
        }

        return worst;
    }

    private sealed record Condition(Scalar Error, Scalar Size, Scalar RoundingScale)
    {
        private double firstSize;
        private double firstRoundingScale;

        /// <summary>
        /// Error over size. If the parts themselves tend to 0, as forces do where the data can be met exactly, that
        /// never gets small; then the error must fall to the square of the tolerance, against the first size.
        /// </summary>
        public double Residual()
        {
            firstSize = firstSize > 0 ? firstSize : Size.Value;
            firstRoundingScale = firstRoundingScale > 0 ? firstRoundingScale : RoundingScale.Value;
            double error = Error.Value, rounding = error / Math.Max(firstSize, firstRoundingScale);
            return error == 0 ? 0
                : rounding <= Noise ? Math.Min(rounding, error / Size.Value)
                : Math.Min(error / Size.Value, Math.Sqrt(error / firstSize));
        }
    }
}
