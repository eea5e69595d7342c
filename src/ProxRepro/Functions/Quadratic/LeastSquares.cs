using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// Σ w_i‖L_i x − y_i‖². With Q = Σ 2w_i L_i*L_i and r = Σ 2w_i L_i*y_i, its prox solves (Id + γQ)p = x + γr: by FFT or
/// division if those diagonalise Q, else by a cached Cholesky factor if that is affordable, else by conjugate
/// gradients.
/// </summary>
public sealed class LeastSquares : ConvexFunction
{
    private readonly (double Weight, LinearOperator Operator, NdArray? Target)[] parts;
    private readonly Shape shape;

    /// <summary>Creates the sum. A null target is zero.</summary>
    public LeastSquares(params IEnumerable<(double Weight, LinearOperator Operator, NdArray? Target)> parts)
    {
        this.parts = [.. parts.Select(part => (
            Require.Positive(part.Weight, "The weight"),
            part.Operator,
            part.Target is null ? null : Require.FiniteCopy(part.Target, "The target")))];
        shape = this.parts.Length > 0
            ? this.parts[0].Operator.InputShape
            : throw new ArgumentException("A least-squares function needs at least one part.");
        foreach (var (_, op, target) in this.parts)
        {
            Require.SameShape(op.InputShape, shape, $"The input of {op}");
            Require.SameShape(target?.Shape ?? op.OutputShape, op.OutputShape, $"The target of {op}");
        }
    }

    /// <inheritdoc/>
    public override Shape? Shape => shape;

    /// <inheritdoc/>
    public override double? Lipschitz => parts.Sum(part => 2 * part.Weight * part.Operator.NormSquared);

    internal IReadOnlyList<(double Weight, LinearOperator Operator, NdArray? Target)> Parts => parts;

    internal override bool ActsOnSpectrum => !IsDiagonal && parts.All(part => part.Operator.HasCirculantGram);

    internal bool IsDiagonal => parts.All(part => part.Operator.HasDiagonalGram);

    /// <summary>Σ w_i d_{V_i}(L_i x − y_i)² for affine sets V_i. A null set is {0}, and a null target is 0.</summary>
    public static LeastSquares OfSubspaces(
        params IEnumerable<(double Weight, LinearOperator Operator, NdArray? Target, ConvexSet? Subspace)> parts) =>
        new(parts.Select(part =>
        {
            if (part.Subspace is null)
            {
                return (part.Weight, part.Operator, part.Target);
            }

            // With N the projection onto the normals of V and v any point of V, d_V(u) = ‖N(u − v)‖.
            var origin = new NdArray(part.Operator.OutputShape);
            var normal = new NormalProjection(part.Subspace, origin.Shape);
            Require.SameShape(part.Target?.Shape ?? origin.Shape, origin.Shape, $"The target of {part.Operator}");
            var target = normal.Apply((part.Target ?? origin) + part.Subspace.Project(origin));
            return (part.Weight, normal * part.Operator, (NdArray?)target);
        }));

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(" + ", parts.Select(part => $"{Require.Show(part.Weight)}‖{part.Operator} · − y‖²"));

    internal override Scalar Value(Signal x) => Scalar.Sum(parts.Select(part => part.Weight
        * (part.Target is null ? part.Operator.Apply(x) : part.Operator.Apply(x) - part.Target).SquaredNorm()));

    internal override Signal Gradient(Signal x) => ActsOnSpectrum
        ? (x.Spectrum().Times(Diagonal(x.Graph)) - RightSide(x.Graph).Spectrum()).Image()
        : Curvature(x) - RightSide(x.Graph);

    internal override Signal Prox(Signal x, Scalar gamma)
    {
        var (graph, shift) = (x.Graph, gamma * RightSide(x.Graph));
        if (IsDiagonal || ActsOnSpectrum)
        {
            var inverse = (gamma * Diagonal(graph)).Plus(1).Map(default(Reciprocal));
            return IsDiagonal ? (x + shift).Times(inverse) : (x.Spectrum() + shift.Spectrum()).Times(inverse).Image();
        }

        // With Q = 2wP for a projection P, (Id + γQ)⁻¹ = Id − γQ/(1 + 2wγ).
        return parts is [{ Operator.HasProjectionGram: true } only]
            ? x + shift - (gamma / (1 + (2 * only.Weight * gamma)) * Curvature(x + shift))
            : graph.Shared(this, () => Solver(graph)).Solve(x + shift, gamma);
    }

    private IShiftedSolver Solver(Graph graph) =>
        (IShiftedSolver?)CholeskySolver.TryCreate([.. parts.Select(part => (2 * part.Weight, part.Operator))])
        ?? new IterativeSolver(shape, Curvature, graph);

    /// <summary>Q in the basis that diagonalises it.</summary>
    private Signal Diagonal(Graph graph) => parts
        .Select(part =>
            2 * part.Weight * (IsDiagonal ? part.Operator.GramDiagonal(graph) : part.Operator.GramSymbol(graph)))
        .Aggregate((sum, term) => sum + term);

    /// <summary>Qx.</summary>
    private Signal Curvature(Signal x) =>
        x.Graph.Sum(shape, parts.Select(part => 2 * part.Weight * part.Operator.Adjoint(part.Operator.Apply(x))));

    private Signal RightSide(Graph graph) => graph.Sum(shape, parts.Where(part => part.Target is not null)
        .Select(part => 2 * part.Weight * part.Operator.Adjoint(graph.Constant(part.Target!))));
}
