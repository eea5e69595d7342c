using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro.Solvers;

/// <summary>An operator M ⪰ Σ c_k L_k*L_k that is cheap to invert, and stands in for 1/τ in a primal step.</summary>
internal abstract class Metric
{
    /// <summary>This share of Σ c_k‖L_k‖² is added, so that unseen directions do not amplify rounding.</summary>
    private const double Ridge = 1e-10;

    public abstract string Description { get; }

    /// <summary>Σ c_k‖L_k‖².</summary>
    public static Scalar Bound(IEnumerable<Part> parts) =>
        Scalar.Sum(parts.Select(part => part.Weight * (part.Operator.NormSquared > 0 ? part.Operator.NormSquared : 1)));

    /// <summary>Whether M holds L*L itself, and not just a bound on it.</summary>
    public virtual bool Captures(LinearOperator op) => op.HasCirculantGram;

    /// <summary>‖Ld‖ as the metric sees it: from the bound on L*L that M holds.</summary>
    public abstract Scalar Size(LinearOperator op, Signal d);

    /// <summary>M⁻¹g.</summary>
    public abstract Signal Solve(Signal g, Part[] parts);

    /// <summary>One c_k L_k*L_k.</summary>
    public sealed record Part(Scalar Weight, LinearOperator Operator);

    public sealed class Uniform : Metric
    {
        public override string Description => "a plain one, as no transform would invert the operators";

        public override Scalar Size(LinearOperator op, Signal d) => op.Norm * d.Norm();

        public override Signal Solve(Signal g, Part[] parts) => g / Bound(parts);
    }

    public sealed class Circulant : Metric
    {
        public override string Description => "an FFT solve, as the operators are convolutions or bounded by them";

        public override Scalar Size(LinearOperator op, Signal d) =>
            d.Spectrum().Times(op.GramSymbol(d.Graph)).Dot(d.Spectrum()).Abs().Sqrt();

        public override Signal Solve(Signal g, Part[] parts)
        {
            var symbol = parts.Select(p => p.Weight * p.Operator.GramSymbol(g.Graph)).Aggregate((a, b) => a + b);
            return g.Spectrum().Times(symbol.Plus(Ridge * Bound(parts)).Map(default(Reciprocal))).Image();
        }
    }

    public sealed class Factored(Dictionary<LinearOperator, SparseMatrix> matrices) : Metric
    {
        private const double MostGramProducts = 2e8;

        public override string Description => "a Cholesky solve, as there are few unknowns";

        public static Factored? TryCreate(LinearOperator[] operators)
        {
            var matrices = operators.Distinct().ToDictionary(op => op, op => op.ToMatrix());
            return matrices.Values.All(matrix => matrix?.GramCost <= MostGramProducts) ? new Factored(matrices!) : null;
        }

        public override bool Captures(LinearOperator op) => true;

        public override Scalar Size(LinearOperator op, Signal d) => op.Apply(d).Norm();

        public override Signal Solve(Signal g, Part[] parts)
        {
            parts = [.. parts, new(Ridge * Bound(parts), new Identity(g.Shape))];
            var factor = SparseCholesky.TryCreate(
                [.. parts.Select(p => (matrices.GetValueOrDefault(p.Operator) ?? p.Operator.ToMatrix()!).Gram())])!;
            double[] weights = new double[parts.Length];
            return g.Call(Substitute, g.Shape, parts[^1].Weight);

            // The ridge depends on all weights, so passing it keeps them up to date.
            void Substitute(ReadOnlySpan<double> right, double ridge, Span<double> solution)
            {
                for (int k = 0; k < weights.Length; k++)
                {
                    weights[k] = parts[k].Weight.Value;
                }

                factor.Factor(weights);
                factor.Solve(right, solution);
            }
        }
    }
}
