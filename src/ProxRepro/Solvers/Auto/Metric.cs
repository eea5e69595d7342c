using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro.Solvers;

/// <summary>An operator M ⪰ Σ c_k L_k*W_k L_k that is cheap to invert, and stands in for the primal 1/τ.</summary>
internal abstract class Metric
{
    public abstract string Description { get; }

    /// <summary>Whether the W_k may be other diagonals than the identity.</summary>
    public virtual bool WeighsRows => false;

    /// <summary>Σ c_k‖L_k‖².</summary>
    public static Scalar Bound(IEnumerable<Part> parts) => Scalar.Sum(parts.Select(part => part.Bound));

    /// <summary>Whether M contains L*L itself, and not just a bound on it.</summary>
    public virtual bool Captures(LinearOperator op) => op.HasCirculantGram;

    /// <summary>Whether the weights of this operator's rows may change during a run.</summary>
    public virtual bool Reweighs(LinearOperator op) => false;

    /// <summary>‖√W Ld‖ for the initial W, with L*WL replaced by the bound on it that M contains.</summary>
    public abstract Scalar Size(Part part, Signal d);

    /// <summary>√B d, for a diagonal bound B on some of the parts.</summary>
    public virtual Signal Weigh(Signal d, IEnumerable<Part> parts) => Bound(parts).Sqrt() * d;

    /// <summary>M⁻¹g.</summary>
    public abstract Signal Solve(Signal g, Part[] parts);

    /// <summary>One c_k L_k*W_k L_k.</summary>
    public sealed record Part(Scalar Weight, LinearOperator Operator, RowWeights? Rows = null)
    {
        public Scalar Bound => Weight * (Operator.NormSquared > 0 ? Operator.NormSquared : 1);
    }

    public sealed class Uniform : Metric
    {
        public override string Description => "a scalar one, as no preconditioner suits the operators";

        public override Scalar Size(Part part, Signal d) => part.Operator.Norm * d.Norm();

        public override Signal Solve(Signal g, Part[] parts) => g / Bound(parts);
    }

    public sealed class Circulant : Metric
    {
        /// <summary>
        /// A ridge keeps frequencies in the null space from amplifying rounding. It is the rounding level to this power
        /// (2e-10 in doubles) times the smallest part, so that it does not slow that part down.
        /// </summary>
        private const double RidgeExponent = 0.7;

        /// <summary>The ridge is also at least this fraction of the rounding in the sum of all parts.</summary>
        private const double RidgeFloor = 0.1;

        public override string Description => "an FFT solve, as the operators are convolutions or bounded by them";

        public override Scalar Size(Part part, Signal d) =>
            d.Spectrum().Times(Symbols([part], d)[0]).Dot(d.Spectrum()).Abs().Sqrt();

        public override Signal Solve(Signal g, Part[] parts)
        {
            var bounds = parts.Select(part => part.Bound).Where(bound => !bound.IsZero);
            var (smallest, roundoff) = (bounds.Aggregate((a, b) => Scalar.Zip(a, b, Math.Min)), Rounding.Of(g.Graph));
            var ridge = (Math.Pow(roundoff, RidgeExponent) * smallest) + (RidgeFloor * roundoff * Bound(parts));
            var symbol = parts.Zip(Symbols(parts, g), (part, each) => part.Weight * each).Aggregate((a, b) => a + b);
            return g.Spectrum().Times(symbol.Plus(ridge).Map(default(Reciprocal))).Image();
        }

        /// <summary>
        /// The parts' symbols. In a product space each plane has its own, so that a strong term on one part does not
        /// slow down the others. A volume's symbol mixes the planes, and rules that out.
        /// </summary>
        private static Signal[] Symbols(Part[] parts, Signal like)
        {
            var graph = like.Graph;
            Signal[] shared = [.. parts.Select(part => part.Operator.GramSymbol(graph))];
            Signal?[] byPlane = [.. parts.Select(part => part.Operator.GramSymbolByPlane(graph))];
            return byPlane.All(symbol => symbol is null) || shared.Any(symbol => symbol.Layout.IsVolume)
                ? shared
                : [.. byPlane.Zip(shared, (own, all) => own ?? graph.Ones(like.Layout.Transformed).Times(all))];
        }
    }

    public sealed class PerColumn : Metric
    {
        /// <summary>Lanczos steps for the norm of a scaled operator: set-up time against a tighter bound.</summary>
        private const int NormSteps = 100;

        public override string Description => "scaled by column, as the operators' rows or columns differ in size";

        public override bool WeighsRows => true;

        public override bool Captures(LinearOperator op) => op.HasDiagonalGram;

        public override Scalar Size(Part part, Signal d) => d.Times(Majorant(part, d.Graph)).Dot(d).Sqrt();

        public override Signal Weigh(Signal d, IEnumerable<Part> parts) => d.Times(Sum(parts, d).Sqrt());

        public override Signal Solve(Signal g, Part[] parts) => g.Times(Sum(parts, g).Or(Bound(parts)).Inverse());

        private static Signal Sum(IEnumerable<Part> parts, Signal like) =>
            like.Graph.Sum(like.Shape, parts.Select(part => part.Weight * Majorant(part, like.Graph)));

        /// <summary>For B = √W L, with C the diagonal of its column norms: B*B ⪯ ‖BC⁻¹‖² C².</summary>
        private static Signal Majorant(Part part, Graph graph) => graph.Shared((part.Operator, part.Rows, 0), () =>
        {
            var b = part.Rows is null ? part.Operator
                : new Diagonal(graph.Evaluate(part.Rows.First.Sqrt())) * part.Operator;
            if (b.HasDiagonalGram || !b.HasEntries)
            {
                return b.GramDiagonal(graph);
            }

            var lengths = graph.Constant(graph.Evaluate(Probes.Lengths(b.Adjoint, graph.Ones(new(b.OutputShape)))));
            double gain = Lanczos.NormSquaredFromAbove(b * new Diagonal(graph.Evaluate(lengths.Inverse())), NormSteps);
            return gain * lengths.Times(lengths);
        });
    }

    public sealed class Factored(Dictionary<LinearOperator, SparseMatrix> matrices) : Metric
    {
        /// <summary>
        /// Budgets of multiplications for forming L*L once, and for forming it again whenever the row weights change.
        /// </summary>
        private const double MostGramProducts = 2e8, MostRepeatedProducts = 3e7;

        /// <summary>The budget of nonzeros in the factor, which every iteration reads twice.</summary>
        private const long MostEntries = 1_000_000;

        public override string Description => "a Cholesky solve, as the factor is small";

        public override bool WeighsRows => true;

        public static Factored? TryCreate(LinearOperator[] operators)
        {
            var matrices = new Dictionary<LinearOperator, SparseMatrix>();
            foreach (var op in operators.Distinct())
            {
                if (op.ToMatrix() is not { GramCost: <= MostGramProducts } matrix)
                {
                    return null;
                }

                matrices[op] = matrix;
            }

            return operators[0].InputShape.Length <= LinearOperator.LargestProbedInput
                || MinimumDegree.Order([.. matrices.Values.Select(matrix => matrix.Gram())], MostEntries) is not null
                ? new Factored(matrices)
                : null;
        }

        public override bool Captures(LinearOperator op) => true;

        public override bool Reweighs(LinearOperator op) => MatrixOf(op).GramCost <= MostRepeatedProducts;

        public override Scalar Size(Part part, Signal d) =>
            (part.Rows is null ? part.Operator.Apply(d) : part.Operator.Apply(d).Times(part.Rows.First.Sqrt())).Norm();

        // The bound depends on all weights, so passing it makes the graph evaluate them before the solve.
        public override Signal Solve(Signal g, Part[] parts) => g.Call(
            new NormalEquations(parts, [.. parts.Select(p => MatrixOf(p.Operator))]).Solve, g.Shape, Bound(parts));

        private SparseMatrix MatrixOf(LinearOperator op) => matrices.GetValueOrDefault(op) ?? op.ToMatrix()!;
    }
}
